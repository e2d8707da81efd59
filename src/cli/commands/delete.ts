import { Filing } from "../../mail/filing/filing.ts";
import { idAt, type Invocation } from "../invocation.ts";

export async function run(invocation: Invocation): Promise<void> {
  const [tag, number] = invocation.operands;
  const system = await invocation.open({ writes: true });
  const area = system.area(tag);
  using open = area.open();
  await new Filing(system).delete({ area, message: open.wholeMessage(idAt(open, number)) });
  await open.lastread.save();
}
