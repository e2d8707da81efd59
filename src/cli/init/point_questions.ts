// What a boss tells a new point. The answers go into other programs' files, so each is held to
// characters that mean nothing special there.

import type { Address } from "../../../bases/ftn/address.ts";
import { domainOf } from "../../config/networks.ts";
import { ADDRESS, refuse, type SetupQuestion } from "./questions.ts";

const MAX_PORT = 65535;
/** binkd cuts off a longer password, and refuses a longer domain. */
const MAX_PASSWORD_LENGTH = 40;
const DOMAIN = /^[a-z\d][\w-]{0,31}$/;

const HOST_AND_PORT = /^(\[[\da-f:.]+\]|[a-z\d][\w.-]{0,252})(?::(\d{1,5}))?$/i;

export const POINT_ADDRESS: SetupQuestion<Address> = {
  text: "Your point address, such as 2:999/1.5",
  option: "address",
  parse(answer) {
    const address = ADDRESS.parse(answer);
    if (address.point === 0 || address.zone === 0) {
      refuse("A point's address ends in a dot and a number, as 2:999/1.5 does.");
    }
    if (DOMAIN.test(domainOf(address) ?? "")) return address;
    return refuse("Add the name of the network, as in 99:1/2.5@mynet. Your boss knows it.");
  },
};

export const BOSS_HOST: SetupQuestion<string> = {
  text: "Your boss's host, such as bbs.example.org",
  option: "host",
  parse(answer) {
    const bare = answer.replace(/^binkp:\/\/|\/$/gi, "");
    const isIpv6 = /^[\da-f]*:[\da-f]*:[\da-f:.]+$/i.test(bare);
    const [whole, , port = "1"] = HOST_AND_PORT.exec(isIpv6 ? `[${bare}]` : bare) ?? [];
    if (whole && Number(port) >= 1 && Number(port) <= MAX_PORT) return whole;
    return refuse("A host looks like bbs.example.org, or bbs.example.org:24555 with a port.");
  },
};

export const PASSWORD: SetupQuestion<string> = {
  text: "The password from your boss",
  isSecret: true,
  parse(answer) {
    if (answer === "") refuse("The password is needed.");
    if (answer.length > MAX_PASSWORD_LENGTH || /[^!-~]|["\\,%[`]|^[-#]/.test(answer)) {
      refuse(
        `The mail programs cannot use this password. It may have up to ${MAX_PASSWORD_LENGTH} ` +
          'ASCII characters, but no blank, none of " \\ , % [ ` and no - or # at its start. ' +
          "Ask your boss for another.",
      );
    }
    return answer;
  },
};
