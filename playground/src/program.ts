export type Language = "js" | "ts";

export interface Program {
  source: string;
  language: Language;
}
