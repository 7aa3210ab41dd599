import type { Lowered } from "../../../../text/index.ts";
import { loweredOf } from "./source-files.ts";
import type { Tsc } from "./tsc.ts";

/** Every kind of map comes from this generator: of JavaScript or declarations, inline or not, of a file or a bundle. */
export function mapToSources(tsc: Tsc): void {
  const { createSourceMapGenerator } = tsc;
  tsc.createSourceMapGenerator = (host, ...rest) => {
    const generator = createSourceMapGenerator(host, ...rest);
    const ours = new Map<number, Lowered>();
    return {
      ...generator,
      addSource(name) {
        const source = generator.addSource(name);
        const lowered = loweredOf(host.getSourceFile(name));
        if (lowered) ours.set(source, lowered);
        return source;
      },
      setSourceContent: (source, content) => generator.setSourceContent(source, ours.get(source)?.source ?? content),
      addMapping(line, column, source, ...position) {
        const file = ours.get(source);
        const original = file ? file.toSource.position(...position) : position;
        if (original) generator.addMapping(line, column, source, ...original);
      },
    };
  };
}
