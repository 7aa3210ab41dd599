// A config file as text and tree. Edits stay in memory. JSON is read as a JavaScript expression, which allows comments.
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { statOf, textOf } from "../../hosts/files.ts";
import { applied, bareMessage, SCRIPT_FILE, type PlacedError, type TextEdit } from "../../text/index.ts";
import { readPlain, type Node, type SourceText } from "../../text/tree.ts";
import { decode } from "../../hosts/encoding.ts";
import { habitsOf, type ConfigHabits } from "./formatting.ts";
import { crowdedLists, lineAround, spreading } from "./lists.ts";

/** Why a file is left as it is. */
export class LeftAlone extends Error {}

/** The file is broken, and not just unusual. */
export class Unreadable extends LeftAlone {}

export const lineOf = (node: Node): string => `line ${node.loc!.start.line}`;

export class ConfigFile {
  /** Nothing, if the file is new. */
  readonly original: string | undefined;
  readonly encode = (text: string): Buffer => Buffer.from(text);
  readonly isJson: boolean;
  text: string;
  #parsed: [text: string, source: SourceText] | undefined;
  #habits: ConfigHabits | undefined;

  constructor(readonly path: string) {
    this.isJson = !SCRIPT_FILE.test(path);
    if (statOf(path)) {
      try {
        const decoded = decode(readFileSync(path), "its text");
        if (decoded.problem) throw decoded.problem;
        this.original = decoded.text;
        this.encode = (text) => decoded.encode(text);
      } catch (error) {
        throw new Unreadable((error as Error).message.replace(/^its text: |\.$/g, ""));
      }
    }
    this.text = this.original ?? "";
  }

  /** YAML or TOML. */
  get isForeign(): boolean {
    const { path, text } = this;
    return /\.(ya?ml|toml)$/.test(path) || (/\.(prettier|eslint)rc$/.test(path) && !/^\s*([{/]|$)/.test(text));
  }

  /** That of JSON has parentheses around the text. */
  get source(): SourceText {
    if (this.#parsed?.[0] === this.text) return this.#parsed[1];
    const { path, text, isJson } = this;
    if (this.isForeign) throw new LeftAlone("it is neither JSON nor a script");
    const errors: PlacedError[] = [];
    const source = isJson
      ? readPlain(`(${text.trim() ? text : `{}${this.#lineBreak}`}\n)`, "a.js", errors)
      : readPlain(text, path, errors);
    if (!source)
      throw new Unreadable(
        errors[0] ? `line ${errors[0].loc.line}: ${bareMessage(errors[0])}` : "it is not valid code",
      );
    this.#parsed = [text, source];
    return source;
  }

  get habits(): ConfigHabits {
    return (this.#habits ??= habitsOf(this.source, this.path, this.isJson));
  }

  /** For a new file. */
  get #lineBreak(): string {
    return /\r?\n/.exec(textOf(join(dirname(this.path), "package.json")))?.[0] ?? "\n";
  }

  /** Gives a new script its first statement. */
  start(statement: string): void {
    this.text = `${statement}${this.habits.semicolon}${this.#lineBreak}`;
  }

  /** The value of a JSON file. */
  get data(): Record<string, unknown> {
    const [statement, ...rest] = this.source.file.program.body;
    const root = statement?.type === "ExpressionStatement" && rest.length === 0 ? statement.expression : undefined;
    if (root?.type !== "ParenthesizedExpression") throw new Unreadable("it is not JSON");
    if (root.expression.type !== "ObjectExpression") throw new LeftAlone("it is not a JSON object");
    return this.#valueOf(root.expression) as Record<string, unknown>;
  }

  #valueOf(node: Node): unknown {
    // Babel and Prettier take JSON5. A package.json has not even comments.
    const isStrict = !/babel|prettier/.test(basename(this.path));
    const isManifest = basename(this.path) === "package.json";
    const extra = isManifest && (node.extra?.trailingComma !== undefined ? node : this.source.file.comments?.[0]);
    if (extra) throw new Unreadable(`line ${extra.loc!.end.line}: JSON has no comments or trailing commas`);

    if (node.type === "StringLiteral" && (!isStrict || this.source.slice(node).startsWith('"'))) return node.value;
    if (node.type === "NumericLiteral" || node.type === "BooleanLiteral") return node.value;
    if (node.type === "NullLiteral") return null;
    if (node.type === "UnaryExpression" && node.operator === "-") return -Number(this.#valueOf(node.argument));
    if (node.type === "ArrayExpression" && !node.elements.includes(null)) {
      return node.elements.map((element) => this.#valueOf(element!));
    }
    if (node.type === "ObjectExpression") {
      return Object.fromEntries(node.properties.map((property) => this.#valueOf(property) as [string, unknown]));
    }
    if (node.type !== "ObjectProperty") throw new Unreadable(`${lineOf(node)}: this is not JSON`);
    const { key, value } = node;
    return [key.type === "Identifier" && !isStrict ? key.name : this.#valueOf(key), this.#valueOf(value)];
  }

  /** Takes places in `source`. Then spreads the lists on each line that has become too long. */
  edit(edits: TextEdit[]): void {
    const { source: before, habits } = this;
    // Formatters and package managers spread all of a package.json.
    const width = basename(this.path) === "package.json" ? 0 : habits.width;
    const crowded = crowdedLists(before, width).map(({ start }) => lineAround(before, start));
    const wasCrowded = edits.some(({ start, text }) => !/\n/.test(text) && crowded.includes(lineAround(before, start)));
    this.#apply(edits);
    while (!wasCrowded) {
      const { source } = this;
      const isNew = (line: string): boolean => !crowded.some((old) => line.startsWith(old));
      const list = crowdedLists(source, width).find(({ start }) => isNew(lineAround(source, start)));
      if (!list) return;
      this.#apply([spreading(source, habits, list)]);
    }
  }

  #apply(edits: TextEdit[]): void {
    // Two ways through a config may lead to the same list.
    const distinct = [...new Map(edits.map((edit) => [`${edit.start} ${edit.text}`, edit])).values()];
    const text = applied(
      this.source.text,
      distinct.sort((a, b) => a.start - b.start),
    );
    this.text = this.isJson ? text.slice(1, -2) : text;
  }
}
