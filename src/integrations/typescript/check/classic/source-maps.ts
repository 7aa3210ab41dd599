import type { Lowered } from "../../../../text/index.ts";
import { loweredOf } from "./source-files.ts";
import type { Tsc } from "./tsc.ts";

/**
 * Makes tsc's source maps point to the source instead of the lowered text. Every kind of map comes from this one
 * generator: for JavaScript or declarations, inline or not, for a file or a bundle.
 */
export function patchSourceMaps(tsc: Tsc): void {
  const { createSourceMapGenerator } = tsc;
  tsc.createSourceMapGenerator = (host, ...rest) => {
    const generator = createSourceMapGenerator(host, ...rest);
    const loweredByIndex = new Map<number, Lowered>();
    return {
      ...generator,
      addSource(name) {
        const sourceIndex = generator.addSource(name);
        const lowered = loweredOf(host.getSourceFile(name));
        if (lowered) loweredByIndex.set(sourceIndex, lowered);
        return sourceIndex;
      },
      setSourceContent: (sourceIndex, content) =>
        generator.setSourceContent(sourceIndex, loweredByIndex.get(sourceIndex)?.source ?? content),
      addMapping(line, column, sourceIndex, ...position) {
        const loweredFile = loweredByIndex.get(sourceIndex);
        const original = loweredFile ? loweredFile.toSource.position(...position) : position;
        // Generated code that has no source position gets no mapping.
        if (original) generator.addMapping(line, column, sourceIndex, ...original);
      },
    };
  };
}
