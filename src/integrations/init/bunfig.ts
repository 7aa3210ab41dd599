// Adds our preload to a bunfig.toml, and takes it out again. The edits are made on the text, and checked by parsing it.
import { isDeepStrictEqual } from "node:util";
import { parse, type TomlTable } from "smol-toml";
import { LeftAloneError, UnreadableConfigError, type ConfigFile } from "./config-file.ts";
import { stringsOf, valueAt } from "./data.ts";
import type { ConfigChange } from "./plugins.ts";
import { OUR_PACKAGE } from "./setup.ts";

const BUN_PRELOAD = `${OUR_PACKAGE}/bun`;
const PRELOAD_LINE = `preload = ["${BUN_PRELOAD}"]`;

/** These match a table's text up to the bracket of its `preload = [`. `bun test` has a list of its own. */
const UP_TO_TOP_LIST = /^(?:(?![ \t]*\[).*\r?\n)*?[ \t]*preload *= *\[/;
const UP_TO_TEST_LIST = /^\[test\].*\r?\n(?:(?![ \t]*\[).*\r?\n)*?[ \t]*preload *= *\[/m;
const TEST_HEADER = /^\[test\].*/m;

/** What to remove, in this order: our own table, our own lines, and our item in the user's lists. */
const OUR_TOML = [
  new RegExp(`(\\r?\\n){2}\\[test\\]\\r?\\npreload = \\["${BUN_PRELOAD}"\\](?=\\s*$)`),
  new RegExp(`^preload = \\["${BUN_PRELOAD}"\\](\\r?\\n){0,2}`),
  new RegExp(`\\r?\\npreload = \\["${BUN_PRELOAD}"\\]`, "g"),
  new RegExp(`\\r?\\n[ \\t]*"${BUN_PRELOAD}",?|"${BUN_PRELOAD}", |(, )?"${BUN_PRELOAD}"`, "g"),
];

function parseToml(text: string): TomlTable {
  try {
    return parse(text);
  } catch (error) {
    const { line, message } = error as Error & { line: number };
    throw new UnreadableConfigError(`line ${line}: ${message.split("\n")[0]}`);
  }
}

const preloadListsOf = (settings: TomlTable): string[][] =>
  [settings, settings.test].map((table) => stringsOf(valueAt(table, "preload")));

/** Returns all that a config says, apart from our preload. */
function otherSettingsOf(settings: TomlTable): unknown {
  const otherPreloads = preloadListsOf(settings).map((list) => list.filter((name) => name !== BUN_PRELOAD));
  return { ...settings, preload: otherPreloads, test: { ...(settings.test as object), preload: undefined } };
}

/** Whether `text` is TOML with the other settings of `before`, and with our preload in both lists or in none. */
function isRightEdit(before: TomlTable, text: string, hasPreload: boolean): boolean {
  try {
    const after = parse(text);
    const isDone = preloadListsOf(after).every((list) => list.includes(BUN_PRELOAD) === hasPreload);
    return isDone && isDeepStrictEqual(otherSettingsOf(after), otherSettingsOf(before));
  } catch {
    return false;
  }
}

function replaceToml(file: ConfigFile, text: string, hasPreload: boolean): void {
  if (!isRightEdit(parseToml(file.text), text, hasPreload)) {
    throw new LeftAloneError("its `preload` lists are not recognised");
  }
  file.text = text;
}

/** Makes our preload the first item of the list that `upToList` matches, with the layout of the next item. */
function withFirstItem(text: string, upToList: RegExp): string {
  return text.replace(upToList, (head: string, offset: number) => {
    const [, lineStart, closing] = /^(\r?\n[ \t]*)?(\])?/.exec(text.slice(offset + head.length))!;
    if (lineStart) return `${head}${lineStart}"${BUN_PRELOAD}",`;
    return `${head}"${BUN_PRELOAD}"${closing ? "" : ", "}`;
  });
}

function withTopPreload(text: string, lineBreak: string): string {
  if (UP_TO_TOP_LIST.test(text)) return withFirstItem(text, UP_TO_TOP_LIST);
  return PRELOAD_LINE + lineBreak + (text ? lineBreak + text : "");
}

function withTestPreload(text: string, lineBreak: string): string {
  if (UP_TO_TEST_LIST.test(text)) return withFirstItem(text, UP_TO_TEST_LIST);
  if (TEST_HEADER.test(text)) return text.replace(TEST_HEADER, `$&${lineBreak}${PRELOAD_LINE}`);
  return text.replace(/\s*$/, ["", "", "[test]", `${PRELOAD_LINE}$&`].join(lineBreak));
}

export const bunPreload: ConfigChange = {
  make(file) {
    const [hasTopPreload, hasTestPreload] = preloadListsOf(parseToml(file.text)).map((list) =>
      list.includes(BUN_PRELOAD),
    );
    let { text } = file;
    if (!hasTopPreload) text = withTopPreload(text, file.lineBreak);
    if (!hasTestPreload) text = withTestPreload(text, file.lineBreak);
    replaceToml(file, text, true);
  },
  takeBack(file) {
    // The user may have had an empty list or table here.
    file.isGuessed = preloadListsOf(parseToml(file.text)).some((list) => list.join() === BUN_PRELOAD);
    replaceToml(
      file,
      OUR_TOML.reduce((text, pattern) => text.replace(pattern, ""), file.text),
      false,
    );
  },
  manualLines: () => [`${PRELOAD_LINE} # at the top, and under [test]`],
};
