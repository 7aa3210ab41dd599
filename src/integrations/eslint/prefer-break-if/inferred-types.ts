// The types that TypeScript infers for the declarations of a file.
import type TypeScript from "typescript";
import type { Node, Type } from "typescript";
import type { TypedText } from "./project.ts";

/** By offset in the source. Each type is worked out when it is asked for, as a text that another program would give too. */
export function inferredTypesIn(
  ts: typeof TypeScript,
  { checker, file, toSource }: TypedText,
): Map<number, () => string> {
  const found = new Map<number, () => string>();

  /** The order of a union's members depends on where the checker met them first. */
  function textOf(node: Node): string {
    const parts: string[] = [];
    ts.forEachChild(node, (child) => void parts.push(textOf(child)));
    const own = "operator" in node ? node.operator : "text" in node && node.text;
    return `${node.kind} ${String(own)}(${(ts.isUnionTypeNode(node) ? parts.sort() : parts).join()})`;
  }

  function describe(type: Type | undefined): string {
    const node =
      type &&
      checker.typeToTypeNode(type, undefined, ts.NodeBuilderFlags.NoTruncation | ts.NodeBuilderFlags.IgnoreErrors);
    return node ? textOf(node) : "";
  }

  function note(offset: number, typeOf: () => string): void {
    const place = toSource.offset(offset, "start");
    if (place !== undefined) found.set(place, typeOf);
  }

  function visit(node: Node): void {
    const isVariable =
      ts.isVariableDeclaration(node) ||
      ts.isBindingElement(node) ||
      ts.isParameter(node) ||
      ts.isPropertyDeclaration(node);
    if (isVariable && ts.isIdentifier(node.name))
      note(node.name.getStart(file), () => describe(checker.getTypeAtLocation(node.name)));
    if (ts.isFunctionLike(node) && "body" in node && node.body && !node.type) {
      note(node.body.getStart(file), () => {
        const signature = checker.getSignatureFromDeclaration(node);
        return (
          describe(signature?.getReturnType()) +
          describe(signature && checker.getTypePredicateOfSignature(signature)?.type)
        );
      });
    }
    ts.forEachChild(node, visit);
  }
  visit(file);
  return found;
}
