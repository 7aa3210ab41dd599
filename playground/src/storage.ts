// Keeps programs in the browser's storage, which may be blocked or full. The page works without it.
import type { Program } from "./program.ts";

type Area = "localStorage" | "sessionStorage";

const PREFIX = "break-if playground: ";

export function store(area: Area, key: string, program: Program): void {
  try {
    // An older program must not stay behind if this one does not fit.
    window[area].removeItem(PREFIX + key);
    window[area].setItem(PREFIX + key, JSON.stringify(program));
  } catch {
    // The address still gets the program.
  }
}

export function load(area: Area, key: string): Program | undefined {
  try {
    const { source, language } = JSON.parse(window[area].getItem(PREFIX + key) ?? "{}") as Partial<Program>;
    const isProgram = typeof source === "string" && (language === "js" || language === "ts");
    return isProgram ? { source, language } : undefined;
  } catch {
    return undefined;
  }
}
