import { inspect } from "./inspect.ts";

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

/** What `console.table` prints. Gives nothing for a value without rows. */
export function tableOf(data: unknown, columns?: string[]): string | undefined {
  const rows = rowsOf(data).map(([index, value]) => ({
    index,
    cells: new Map<string, unknown>(isObject(value) ? Object.entries(value) : [["Values", value]]),
  }));
  if (rows.length === 0) return undefined;

  const names = columns?.map(String) ?? [...new Set(rows.flatMap(({ cells }) => [...cells.keys()]))];
  const grid = [
    ["(index)", ...names],
    ...rows.map(({ index, cells }) => [
      index,
      ...names.map((name) => (cells.has(name) ? inspect(cells.get(name)) : "")),
    ]),
  ];
  const widths = grid[0]!.map((_, column) => grid.reduce((width, row) => Math.max(width, row[column]!.length), 0));
  const [head, ...body] = grid.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]!))
      .join(" │ ")
      .trimEnd(),
  );
  return [head, widths.map((width) => "─".repeat(width)).join("─┼─"), ...body].join("\n");
}

function rowsOf(data: unknown): [string, unknown][] {
  if (data instanceof Map) return [...data].map(([key, value]) => [inspect(key), value]);
  if (data instanceof Set) return Object.entries([...data]);
  return isObject(data) ? Object.entries(data) : [];
}
