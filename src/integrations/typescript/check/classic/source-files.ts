// tsc's source files hold lowered text, and remember what it was made from.
import type * as ts from "typescript";
import type { Lowered } from "../../../../text/index.ts";
import { checkedFile, type CheckedFile } from "../../checked-file.ts";
import type { SourceFile, Tsc } from "./tsc.ts";

// Properties, not a WeakMap: tsc derives the file of a duplicated package from the first by `Object.create`.
interface LoweredFile extends ts.SourceFile {
  breakIfChecked?: CheckedFile;
  breakIfLowered?: Lowered;
}

export const checkedOf = (file: LoweredFile | undefined): CheckedFile | undefined => file?.breakIfChecked;
export const loweredOf = (file: LoweredFile | undefined): Lowered | undefined => file?.breakIfLowered;
export const hasOurErrors = (file: ts.SourceFile): boolean => !!checkedOf(file)?.problems.length;

export function madeFrom(file: LoweredFile, lowered: Lowered, checked?: CheckedFile): ts.SourceFile {
  return Object.assign(file, { breakIfLowered: lowered, breakIfChecked: checked });
}

export function lowerOnParse(tsc: Tsc): void {
  const { createSourceFile, setGetSourceFileAsHashVersioned } = tsc;
  tsc.createSourceFile = (name, text, ...rest) => {
    const checked = checkedFile(text, name);
    if (!checked) return createSourceFile(name, text, ...rest);
    return madeFrom(createSourceFile(name, checked.lowered.code, ...rest), checked.lowered, checked);
  };

  // Two sources can have one lowered text, and `-b` compares a version with the hash of the text on disk.
  tsc.setGetSourceFileAsHashVersioned = (host) => {
    setGetSourceFileAsHashVersioned(host);
    const getSourceFile = host.getSourceFile.bind(host);
    host.getSourceFile = (...args) => {
      const file: SourceFile | undefined = getSourceFile(...args);
      const source = loweredOf(file)?.source;
      if (file && source !== undefined) file.version = tsc.getSourceFileVersionAsHashFromText(host, source);
      return file;
    };
  };
}
