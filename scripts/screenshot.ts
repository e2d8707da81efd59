// Draws screens of the demo, one below the other, as SVG:
//   screenshot.ts KEYS [dark|light] [COLUMNSxROWS] [KEYS COLUMNSxROWS]... > FILE
// KEYS is what to type, as the inside of a JSON string.

import xterm, { type IBufferCell } from "@xterm/headless";
import { encodeUtf8 } from "../maps/charset.ts";
import { buildDemo } from "../src/cli/demo/demo.ts";
import { localHost } from "../src/host.ts";
import { App } from "../src/screens/app.ts";
import type { Terminal } from "../src/terminal/terminal.ts";

const CELL_WIDTH = 9;
const CELL_HEIGHT = 18;
const MARGIN = 10;

/** Background, text, then the sixteen colours. */
const PALETTES: Readonly<Record<string, string>> = {
  dark:
    "1c1e24 d5d8de 1c1e24 e06c75 98c379 e5c07b 3a62c4 c678dd 56b6c2 abb2bf 4b5263 ff8089 b5e890 ffe08a 80bfff e0a0f0 7fdce8 ffffff",
  light:
    "ffffff 1f2328 1f2328 cc2222 22803a d9b000 2255cc a030b0 0a8090 cccccc 999999 ee4444 33aa44 ccaa00 4477ee cc55dd 22aabb ffffff",
};

async function runDemo(keys: string, columns: number, rows: number): Promise<xterm.Terminal> {
  const screen = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
  const input = [...encodeUtf8(keys)];
  const terminal: Terminal = {
    size: () => ({ columns, rows }),
    write: (bytes) => screen.write(bytes),
    read: () =>
      input.length > 0
        ? Promise.resolve(Uint8Array.from(input.splice(0, 1)))
        : new Promise(() => {}),
    setRaw() {},
    listen: () => () => {},
    stop() {},
    run: () => Promise.resolve(0),
  };
  const folder = Deno.makeTempDirSync();
  const host = {
    ...localHost(),
    env: () => undefined,
    now: () => Date.UTC(2026, 2, 1, 12),
    utcOffset: () => 0,
  };
  const app = new App(await buildDemo(host, folder), terminal);
  app.run();
  do await new Promise((resolve) => setTimeout(resolve, 300)); while (
    input.length > 0 || !app.session.ui.isSettled
  );
  Deno.removeSync(folder, { recursive: true });
  return screen;
}

function styleOf(
  cell: IBufferCell,
  palette: readonly string[],
): { fill: string; background: string; attributes: string } {
  const own = [
    cell.isFgPalette() ? palette[2 + cell.getFgColor() % 16] : palette[1],
    cell.isBgPalette() ? palette[2 + cell.getBgColor() % 16] : palette[0],
  ];
  const [fill, background] = cell.isInverse() ? own.reverse() : own;
  const attributes = (cell.isBold() ? ' font-weight="bold"' : "") +
    (cell.isDim() ? ' opacity=".6"' : "") +
    (cell.isItalic() ? ' font-style="italic"' : "") +
    (cell.isUnderline() ? ' text-decoration="underline"' : "");
  return { fill, background, attributes };
}

function heightOf({ rows }: xterm.Terminal): number {
  return rows * CELL_HEIGHT + 2 * MARGIN;
}

function drawScreen(screen: xterm.Terminal, palette: readonly string[]): string {
  const [backgrounds, texts]: string[][] = [[], []];
  for (let row = 0; row < screen.rows; row++) {
    for (let column = 0; column < screen.cols; column++) {
      const cell = screen.buffer.active.getLine(row)?.getCell(column);
      if (!cell) continue;
      const { fill, background, attributes } = styleOf(cell, palette);
      const [x, y] = [MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT];
      if (background !== palette[0]) {
        backgrounds.push(
          `<path d="M${x} ${y}h${CELL_WIDTH}v${CELL_HEIGHT}h-${CELL_WIDTH}" fill="#${background}"/>`,
        );
      }
      const text = cell.getChars().trim().replace("&", "&amp;").replace("<", "&lt;");
      const color = fill === palette[1] ? "" : ` fill="#${fill}"`;
      if (text) texts.push(`<text x="${x}" y="${y + 14}"${color}${attributes}>${text}</text>`);
    }
  }
  const size = `width="100%" height="${heightOf(screen)}"`;
  return `<rect ${size} rx="6" fill="#${palette[0]}"/>${backgrounds.join("")}${texts.join("")}`;
}

function toSvg(screens: readonly xterm.Terminal[], palette: readonly string[]): string {
  const width = Math.max(...screens.map(({ cols }) => cols)) * CELL_WIDTH + 2 * MARGIN;
  let top = 0;
  const groups = screens.map((screen) => {
    const group = `<g transform="translate(0 ${top})">${drawScreen(screen, palette)}</g>`;
    top += heightOf(screen) + MARGIN;
    return group;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${top - MARGIN}" ` +
    `fill="#${palette[1]}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" ` +
    `font-size="15">${groups.join("")}</svg>`;
}

const [keys = "", paletteName = "dark", size = "80x25", ...more] = Deno.args;
const wanted = [keys, size, ...more];
const screens = [];
for (let at = 0; at < wanted.length; at += 2) {
  const [columns, rows] = (wanted[at + 1] ?? size).split("x").map(Number);
  screens.push(await runDemo(JSON.parse(`"${wanted[at]}"`), columns, rows));
}
console.log(toSvg(screens, PALETTES[paletteName].split(" ")));
Deno.exit();
