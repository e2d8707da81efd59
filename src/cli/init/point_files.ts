// The files of binkd and the tossers for a point.
//
// Their paths are relative, and run.sh starts each program in the point's folder. That way the
// folder may have any name: CrashMail cuts a path at 79 characters, which would merge two echoes,
// and both tossers pass paths to a shell without quotes.

import { type Address, formatAddress, formatNode } from "../../../bases/ftn/address.ts";
import { domainOf } from "../../config/networks.ts";
import type { FoundTosser } from "./tossers.ts";

export interface Point {
  readonly name: string;
  readonly address: Address;
  readonly bossHost: string;
  readonly password: string;
}

export interface PointTosser {
  readonly program: string;
  readonly type: FoundTosser["type"];
  readonly file: string;
  readonly scan: readonly string[];
  readonly toss: readonly string[];
  text(point: Point): string;
}

export const BINKD_FILE = "binkd.cfg";
export const RUN_FILE = "run.sh";
export const POINT_FOLDERS = [
  "inbound",
  "unsecure",
  "partial",
  "outbound",
  "temp",
  "packing",
  "logs",
  "bases",
  "echoes",
  "nodelist",
];

/** A packet's header has room for no more. */
const PACKET_PASSWORD_LENGTH = 8;

/** Drops what the other programs would take for a quote, a variable, a command or a comment. */
function plainName({ name }: Point): string {
  return name.replace(/["\\%[\]`#]/g, "").trim() || "Sysop";
}

export function bossOf({ address }: Point): string {
  return `${formatNode(address)}@${domainOf(address)}`;
}

export function binkdText(point: Point): string {
  const { address, bossHost, password } = point;
  const domain = domainOf(address);
  const spellings = [
    address.domain?.toLowerCase(),
    ...domain === "fidonet" ? ["fido", "fidonet.org"] : [],
  ];
  const aliases = [...new Set(spellings)].filter((name) => name && name !== domain)
    .map((name) => `domain ${name} alias-for ${domain}\n`);
  return `# binkd calls your boss, hands over the outbound and fills the inbound.
# Start it through ${RUN_FILE}, since these paths are relative.

domain ${domain} outbound ${address.zone}
${aliases.join("")}address ${formatAddress(address)}@${domain}
sysop "${plainName(point)}"
sysname "${plainName(point)}"
location "Internet"
nodeinfo TCP,BINKP

# Your boss, its host and your password. With -nd, no mail comes twice after a broken call.
node ${bossOf(point)} -nd ${bossHost} "${password}"

inbound inbound
inbound-nonsecure unsecure
temp-inbound partial
log logs/binkd.log
loglevel 4
conlog 4

# A call is tried once, and given up when the boss stays silent for this many seconds.
connect-timeout 30
timeout 120
kill-old-bsy 10m
`;
}

function fidoconfigText(point: Point): string {
  const { address, password } = point;
  const boss = formatNode(address);
  return `# hpt packs your mail for your boss, and sorts arriving mail into the areas.
# Start it through ${RUN_FILE}, since these paths are relative.

Name ${plainName(point)}
Sysop ${plainName(point)}
Address ${formatAddress(address)}

ProtInbound inbound
Outbound outbound
TempInbound temp
TempOutbound packing
MsgBaseDir echoes
LogFileDir logs
DupeHistoryDir logs
LogEchoToScreen on
CreateAreasCase upper
Lockfile temp/hpt.lock
AdvisoryLock 30
Unpack "unzip -j -Loqq '$a' -d $p" 0 504b0304

Link Boss
Aka ${boss}
AreafixPwd ${password}
PktPwd ${password.slice(0, PACKET_PASSWORD_LENGTH)}
# binkd has checked who sent the packets, so they need no password of their own.
AllowEmptyPktPwd secure
AreafixAutoCreate on
AreafixAutoCreateDefaults -b squish -dupecheck move -dupehistory 90

Route normal ${boss} *

NetmailArea NETMAIL bases/netmail -b squish -d "Netmail"
BadArea BAD bases/bad -b squish -d "Mail that could not be sorted"
DupeArea DUPE bases/dupe -b squish -d "Mail that came twice" -dupecheck off

# hpt adds each echo here when its first mail arrives.
`;
}

function crashMailText(point: Point): string {
  const { address, password } = point;
  const [own, boss] = [formatAddress(address), `${formatNode(address)}.0`];
  return `; CrashMail packs your mail for your boss, and sorts arriving mail into the areas.
; Start it through ${RUN_FILE}, since these paths are relative.

SYSOP "${plainName(point)}"
AKA ${own}
DEFAULTZONE ${address.zone}

INBOUND "inbound"
OUTBOUND "outbound"
PACKETDIR "outbound"
TEMPDIR "temp"
CREATEPKTDIR "packing"
LOGFILE "logs/crashmail.log"
LOGLEVEL 3
STATSFILE "logs/crashmail.stats"
DUPEFILE "logs/crashmail.dupes" 20000
DUPEMODE BAD
FORCEINTL
IMPORTSEENBY
IMPORTEMPTYNETMAIL
PACKER "ZIP" "zip -j %a %f" "unzip -j -o '../%a'" "PK"

NODE ${boss} "" "${password.slice(0, PACKET_PASSWORD_LENGTH)}" AUTOADD
REMOTEAF "AreaFix" "${password}"
ROUTE "*:*/*.*" "${boss}" ${own}

; Keep to MSG: with JAM, Debian's CrashMail leaves mail unsent.
NETMAIL "NETMAIL" ${own} MSG "bases/netmail"
DESCRIPTION "Netmail"

AREA "BAD" ${own} MSG "bases/bad"
DESCRIPTION "Bad or doubled mail"

; CrashMail adds each echo after this pattern when its first mail arrives.
AREA "DEFAULT" ${own} MSG "echoes/%l"
`;
}

/** In the order of preference. */
export const POINT_TOSSERS: readonly PointTosser[] = [
  {
    program: "hpt",
    type: "Fidoconfig",
    file: "fidoconfig",
    scan: ["-c", "fidoconfig", "scan", "pack"],
    toss: ["-c", "fidoconfig", "toss"],
    text: fidoconfigText,
  },
  {
    program: "crashmail",
    type: "CrashMail",
    file: "crashmail.prefs",
    scan: ["SETTINGS", "crashmail.prefs", "SCAN"],
    // binkd has checked who sent the packets, and many a boss puts no password into them.
    toss: ["SETTINGS", "crashmail.prefs", "TOSS", "NOSECURITY"],
    text: crashMailText,
  },
];

export const RUN_TEXT =
  `# Runs one of the point's programs in this folder: sh ${RUN_FILE} PROGRAM ARGUMENT...

cd "$(dirname "$0")" || exit
# Packets hold your password, and so does the configuration that the tosser writes anew.
umask 077

# A killed program leaves its busy flags behind, and they would block every later run. Whoever
# holds this lock knows that no other program is at work.
if command -v flock >/dev/null; then
  exec 9>temp/run.lock
  flock -w 60 9 || { echo "Another program is still at work in $PWD." >&2; exit 1; }
  rm -f crashmail.prefs.busy
  find outbound* -name '*.[bc]sy' -exec rm -f {} +
fi

# When CrashMail fails, it leaves packets whose mail is marked as sent, and its next run would
# delete them. Under this other name it sends them. A whole packet ends in three zero bytes.
for packet in packing/*.newpkt; do
  [ -f "$packet" ] && [ ! -e crashmail.prefs.busy ] || continue
  [ "$(tail -c 3 "$packet" | od -An -tx1 | tr -d ' ')" = 000000 ] || continue
  mv "$packet" "outbound/$(basename "$packet" .newpkt).pkttmp" || exit
done

# A tosser that is stopped halfway loses or doubles mail, so it is left to finish. binkd sets its
# own handlers, and can be stopped at any time.
trap '' HUP INT TERM
exec "$@"
`;
