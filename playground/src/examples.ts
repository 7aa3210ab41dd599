import type { Language, Program } from "./program.ts";

const sources = import.meta.glob<string>("../examples/*", { query: "?raw", import: "default", eager: true });

const TITLES = {
  "handshake.ts": "Handshake with a deadline (on break)",
  "cancellation.ts": "Cancel with an AbortSignal (step:)",
  "result.ts": "Result-style errors (try)",
  "progress.js": "Progress counter (try)",
  "transfer.js": "Checks with a fallback (repeat)",
  "arguments.js": "Argument parser (continue>)",
};

export const examples: (Program & { title: string })[] = Object.entries(TITLES).map(([name, title]) => ({
  title,
  source: sources[`../examples/${name}`]!,
  language: name.slice(-2) as Language,
}));
