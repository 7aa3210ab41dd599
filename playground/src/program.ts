export type Language = "js" | "ts";

export interface Program {
  source: string;
  language: Language;
}

/** The compiler takes the language from a file's name. */
export const filenameOf = ({ language }: Program): string => `playground.${language}`;
