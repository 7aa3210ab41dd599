// Makes tsc parse lowered text in place of our files. Each such source file keeps a reference to its `Lowered`.
import type * as ts from "typescript";
import type { Lowered } from "../../../../text/index.ts";
import { checkedFile, type CheckedFile } from "../../checked-file.ts";
import type { TscSourceFile, Tsc } from "./tsc.ts";

// These are properties and not WeakMap entries, so that they are inherited: for a package that is installed twice, tsc
// derives the second copy's files from the first by `Object.create`.
interface LoweredSourceFile extends ts.SourceFile {
  /** Only the files that are lowered for the checker have this, and not those that JavaScript is emitted from. */
  breakIfChecked?: CheckedFile;
  breakIfLowered?: Lowered;
}

export const checkedFileOf = (file: LoweredSourceFile | undefined): CheckedFile | undefined => file?.breakIfChecked;
export const loweredOf = (file: LoweredSourceFile | undefined): Lowered | undefined => file?.breakIfLowered;
export const hasOurErrors = (file: ts.SourceFile): boolean => (checkedFileOf(file)?.problems.length ?? 0) > 0;

export function attachLowered(file: LoweredSourceFile, lowered: Lowered, checked?: CheckedFile): ts.SourceFile {
  return Object.assign(file, { breakIfLowered: lowered, breakIfChecked: checked });
}

export function patchParsing(tsc: Tsc): void {
  const { createSourceFile, setGetSourceFileAsHashVersioned } = tsc;
  tsc.createSourceFile = (name, text, ...rest) => {
    const checked = checkedFile(text, name);
    if (!checked) return createSourceFile(name, text, ...rest);
    return attachLowered(createSourceFile(name, checked.lowered.code, ...rest), checked.lowered, checked);
  };

  // A file's version must be the hash of its source, not of its lowered text. Two sources can have the same lowered
  // text, and `-b` compares the version with the hash of the file on disk.
  tsc.setGetSourceFileAsHashVersioned = (host) => {
    setGetSourceFileAsHashVersioned(host);
    const getSourceFile = host.getSourceFile.bind(host);
    host.getSourceFile = (...args) => {
      const file: TscSourceFile | undefined = getSourceFile(...args);
      const source = loweredOf(file)?.source;
      if (file && source !== undefined) file.version = tsc.getSourceFileVersionAsHashFromText(host, source);
      return file;
    };
  };
}
