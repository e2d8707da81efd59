import { Filing } from "../../mail/filing/filing.ts";
import { idAt, type Invocation } from "../invocation.ts";

export async function run(invocation: Invocation): Promise<void> {
  const [tag, number] = invocation.operands;
  const system = await invocation.open({ writes: true });
  const area = system.area(tag);
  using _lease = area.hold();
  await new Filing(system).delete({ area, message: area.wholeMessage(idAt(area, number)) });
  await area.lastread.save();
}
