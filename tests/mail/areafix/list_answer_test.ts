// The layouts are those of the robots named; the words are invented.

import assert from "node:assert/strict";
import { parseListAnswer } from "../../../src/mail/areafix/list_answer.ts";

/** Each echo as `TAG=description`, after a star if it is subscribed. */
function echoesIn(text, subject = "AreaFix response") {
  return parseListAnswer(subject, text.split("\n")).echoes
    .map(({ tag, description, isLinked }) => `${isLinked ? "*" : ""}${tag}=${description}`);
}

const MARKED = ["*BAKING=Bread", "BIRDS=Feathers", "*RADIO=Short wave"];
const UNMARKED = MARKED.map((echo) => echo.replace("*", ""));

const LAYOUTS = {
  "SBBSecho, whose longest tags have one blank": [
    "BAKING Bread\nBIRDS  Feathers\nC      A language\nDOS    \nlinux2 Kernels\nRADIO  Short wave",
    ["BAKING=Bread", "BIRDS=Feathers", "C=A language", "DOS=", "linux2=Kernels", UNMARKED[2]],
  ],
  "one echo": ["Available areas:\nTEA Green tea", ["TEA=Green tea"]],
  "no columns at all": [
    "Available areas:\nBAKING Bread\nBIRDS Feathers\nRADIO Short wave\nTEA Green",
    [...UNMARKED, "TEA=Green"],
  ],
  "a remark in capitals": [
    "BAKING   Bread\nBIRDS    Feathers\nRADIO    Short wave\nMIND THE RULES",
    UNMARKED,
  ],
  "tags of one length": ["TEA Green tea\nRUM Dark rum", ["TEA=Green tea", "RUM=Dark rum"]],
  "tags in small letters": [
    "These are yours to pick.\n\ngardening Soil\nbirds     Feathers\nradio     Short wave\nthat is all",
    ["gardening=Soil", "birds=Feathers", "radio=Short wave"],
  ],
  "capitalized tags": [
    "Gardening Soil\nBirds     Feathers\nRadio     Short wave",
    ["Gardening=Soil", "Birds=Feathers", "Radio=Short wave"],
  ],
  "short tags before descriptions in capitals": [
    "DOS  MS-DOS and others\nOS2  OS/2\nCPM  CP/M",
    ["DOS=MS-DOS and others", "OS2=OS/2", "CPM=CP/M"],
  ],
  "Mystic, with other commands around the list": [
    `Your request is done

Command: +RADIO
 Result: It will be sent

Command: %LIST
 Result: List of all areas:
  BAKING                Bread
  BIRDS                 Feathers
  RADIO                 Short wave

Command: %LINKED
 Result: List of all linked areas:
  SECRET                Not on offer`,
    UNMARKED,
  ],
  "BinktermPHP, which glues a long tag to its description": [
    `> +RADIO

RADIO: added

> %LIST

BAKING              Bread
A_TAG_OF_20_LETTERS_XGlued words
BIRDS               Feathers

> +A_TAG_THAT_IS_NOT_ON_OFFER

A_TAG_THAT_IS_NOT_ON_OFFER: area not found

> %QUERY

SECRET              Not on offer`,
    ["BAKING=Bread", "A_TAG_OF_20_LETTERS_X=Glued words", "BIRDS=Feathers"],
  ],
  "MBSE, with its groups first": [
    `Dear Joe:

Here is a list of available mail groups:

Group      Description
---------- -----------
HOBBY      Pastimes
TOWN       Local talk

 Here is a list of all message areas

Group HOBBY - Pastimes (2:999/2)
Con  Message area    Description
---- --------------- -----------
SR   BAKING          Bread
     BIRDS           Feathers
--------------------------------
2 Available areas.

Group TOWN - Local talk (2:999/2)
Con  Message area    Description
---- --------------- -----------
 R   RADIO           Short wave
--------------------------------

Con means:
 R  - we send it to you
 S  - you may post
 P  - paused`,
    MARKED,
  ],
  "flags on every row": ["SR   BAKING   Bread\n R   RADIO    Short wave", [MARKED[0], MARKED[2]]],
  "Clearing Houz, where a plus is no subscription": [
    ` ┌─┐┌─┐ Here are the echoareas:
 └─┘└─┘  FTN Tosser

:---:--------:-------------------:------:
:   : AREA   : DESCRIPTION       : MSGS :
:---:--------:-------------------:------:
:*  : BAKING : HOB: Bread        :  547 :
:+R : BIRDS  :                   :    0 :
:*W : SHORT.WAVE : Radio         :   12 :
:---:--------:-------------------:------:

'*' = Subscribed, '+' = available, 'R' = read only, 'W' = write only`,
    ["*BAKING=HOB: Bread", "BIRDS=", "*SHORT.WAVE=Radio"],
  ],
  "a frame with a column for the status": [
    `┌───────┬───────────┬───────┐
│Echo   │Thema      │Abo    │
├───────┼───────────┼───────┤
│BAKING │Bread      │yes    │
│BIRDS  │Feathers   │no     │
│RADIO  │Short      │yes    │
│       │wave       │       │
└───────┴───────────┴───────┘`,
    MARKED,
  ],
  "FMail, with titles of groups": [
    `Available areas for 2:999/1:

HOBBIES

* BAKING      Bread
- BIRDS       Feathers

On the air

R RADIO
                Short wave

* indicates a connected area.
- indicates that you are not connected.
R indicates that you are connected to read.`,
    MARKED,
  ],
  "BBBS, with file areas below": [
    ` List of all echo areas for 2:999/1.
 + = Connected

+BAKING     (2:999/9) "Bread"
 BIRDS      (2:999/9) "Feathers"
+RADIO      (2:999/9) "Short
            wave"

 List of all file areas for 2:999/1.

+NODEDIFF   (2:999/9, 0kB) "Weekly"`,
    MARKED,
  ],
  "dots that touch the tag": [
    "*BAKING......Bread\n BIRDS.......Feathers\n*RADIO.......Short wave",
    MARKED,
  ],
  "a state before the tag, and a group after it": [
    "Linked    BAKING  A  Bread\nUnlinked  BIRDS   A  Feathers\nLinked    RADIO   B  Short wave",
    MARKED,
  ],
  "a tag that might be flags": ["Available areas:\nHAM UHF", ["HAM=UHF"]],
  "a legend in another language": [
    "* BAKING  Bread\n  BIRDS   Feathers\n* RADIO   Short wave\n\n* = bestellt",
    MARKED,
  ],
  "dashes": ["BAKING - Bread\nBIRDS - Feathers\nRADIO - Short wave", UNMARKED],
  "numbers and boxes": [
    " 9. [x] BAKING  Bread\n10. [ ] BIRDS   Feathers\n11. [x] RADIO   Short wave",
    MARKED,
  ],
  "bare tags": ["Available areas:\nBAKING\nBIRDS\nThanks", ["BAKING=", "BIRDS="]],
  "bare tags in columns": [
    "Available areas:\n\nBAKING   BIRDS    RADIO\nTEA      TRAINS",
    ["BAKING=", "BIRDS=", "RADIO=", "TEA=", "TRAINS="],
  ],
  "marks that push the tag along, amid prose": [
    "Here are the areas.\nI hope it helps\n-----\n* ONE   The first\nTWO.2\n  3 areas",
    ["*ONE=The first", "TWO.2="],
  ],
  "descriptions that sound like headings, counts or states": [
    "FILES List of file areas\nLINKS Connected areas\nHACK  2600\nWEB   Linked",
    ["FILES=List of file areas", "LINKS=Connected areas", "HACK=2600", "WEB=Linked"],
  ],
};

for (const [name, [text, echoes]] of Object.entries(LAYOUTS)) {
  Deno.test(`a list's rows are found: ${name}`, () => assert.deepEqual(echoesIn(text), echoes));
}

Deno.test("a robot's other answers are no list", () => {
  const rows = "BAKING   Bread\nBIRDS    Feathers";
  const answers = [
    [rows, "List of Connected Areas"],
    [rows, "List of Unlinked Areas"],
    [rows, "SBBSecho Notify List"],
    [rows, "Areafix reply: available areas"],
    [rows, "Areas available from uplinks"],
    [`> %QUERY\n\n${rows}`],
    [`Available fileareas for 2:999/1\n\n${rows}`, "Areafix reply: list request"],
    [`This is a list of all connected areas at 2:999/2:\n${rows}`, "AreaFix list of areas"],
    [`You are active for the following areas:\n${rows}`],
    ["BAKING added.\nBIRDS not found.", "Area Management Request"],
    ["BAKING ..... already linked\nBIRDS ...... added"],
    ["+BAKING        Attached\n-BIRDS         Detached\n+RADIO         Unknown area"],
    ["Commands:\n+TAG     Join\n-TAG     Leave\n%LIST    The list of areas\n%FOO     More"],
    ["%LIST          Sending list of all areas"],
    ["Wrong password.\nPLEASE ASK THE SYSOP\nAND TRY AGAIN"],
  ];
  for (const answer of answers) assert.deepEqual(echoesIn(...answer), [], answer.join("\n"));
});

Deno.test("no command or pattern passes for a tag", () => {
  const words = ["%PAUSE", "*", "RU.*", "~ECHO", "-ECHO", "---", "A\x1b[2JB", "A\x01B", "GOOD"];
  const rows = words.map((word) => `     ${word} ... text`).join("\n");
  assert.deepEqual(echoesIn(`Available areas for 2:999/1\n\n${rows}`), ["GOOD=text"]);
});
