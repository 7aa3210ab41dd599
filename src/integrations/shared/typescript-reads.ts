// Some tools run TypeScript in our process, and it reads files from disk where no plugin or processor sees them.
// TypeScript has no hook for that, so this wraps `ts.sys.readFile`.
import type { System } from "typescript";
import { loadedTypeScripts } from "../../hosts/typescript.ts";

/** Returns the text that TypeScript gets in place of a file's source, or `undefined` for the source itself. */
type ReplaceText = (source: string, path: string) => string | undefined;

export class TypeScriptReadHook {
  readonly #wrapped = new WeakSet<System>();

  constructor(private readonly replaceText: ReplaceText) {}

  /**
   * Hooks each copy of TypeScript that is loaded by now, for the rest of the process. Returns `false` if there is a copy
   * that cannot be hooked.
   */
  install(): boolean {
    const systems = loadedTypeScripts().map(({ sys }) => sys);
    for (const system of systems) {
      if (!this.#wrapped.has(system)) this.#wrap(system);
    }
    return systems.every((system) => this.#wrapped.has(system));
  }

  #wrap(system: System): void {
    if (typeof system.readFile !== "function") return;
    const readFromDisk = system.readFile.bind(system);
    const readFile: System["readFile"] = (path, encoding) => {
      const source = readFromDisk(path, encoding);
      return source && (this.replaceText(source, path) ?? source);
    };
    // Unlike an assignment, this does not throw if the property is read-only.
    Reflect.set(system, "readFile", readFile);
    if (Reflect.get(system, "readFile") === readFile) this.#wrapped.add(system);
  }
}
