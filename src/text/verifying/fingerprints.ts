// Gives each node a number. A node of the source and one of the ejected text get the same number if they have the same
// tree, come from the same place in the source, and their names refer to the same declarations.
//
// Nested statements do not count, since guards come between them. Nor do parentheses and casts, which ejecting adds.
import { isIteratingLoop, isStatement, listOf, withoutWrappers } from "../../analysis/kinds.ts";
import { childrenOf, pathsIn, rootPath, type Path } from "../../analysis/paths.ts";
import { bindingOf } from "../../analysis/scope/bindings.ts";
import { mayHoldReference } from "../../analysis/scope/references.ts";
import { shapeOf } from "../../analysis/shape.ts";
import type { Node } from "../../syntax/nodes.ts";
import type { Reading } from "../reading/analyze-file.ts";

/** Where a node starts in the source. Gives nothing for generated code. */
export type OriginOf = (node: Node) => number | undefined;

export interface FingerprintedTree {
  /** Outer nodes first. */
  paths: Path[];
  fingerprints: Map<Node, number>;
  originOf: OriginOf;
}

export class Fingerprints {
  readonly #numbers = new Map<string, number>();
  /** The start of each `try.result`, which any name may replace. */
  readonly #results: Set<number | undefined>;

  constructor({ analysis }: Reading) {
    this.#results = new Set(analysis.forms.flatMap(({ kind, node }) => (kind === "result" ? node.start! : [])));
  }

  of(program: Node, originOf: OriginOf): FingerprintedTree {
    const paths = [...pathsIn(rootPath(program))];
    const fingerprints = new Map<Node, number>();
    const leaves = evaluatedLeavesIn(program);
    const declarationOf = declarationFinder(originOf);

    const describe = (path: Path): string => {
      const { node } = path;
      const tree = shapeOf(node, (part) => {
        if (part === node) return withoutLooseParts(node);
        return isStatement(part) ? "statement" : `#${fingerprints.get(part)}`;
      });
      if (!isStatement(node) && !leaves.has(node)) return tree;
      const origin = originOf(node);
      if (isStatement(node)) return `${tree} at ${origin}`;
      return this.#results.has(origin) ? `try.result at ${origin}` : `${tree} at ${origin} for ${declarationOf(path)}`;
    };

    for (const path of paths.toReversed()) {
      const content = withoutWrappers(path.node);
      fingerprints.set(path.node, content === path.node ? this.#numberOf(describe(path)) : fingerprints.get(content)!);
    }
    return { paths, fingerprints, originOf };
  }

  #numberOf(description: string): number {
    if (!this.#numbers.has(description)) this.#numbers.set(description, this.#numbers.size);
    return this.#numbers.get(description)!;
  }
}

/** Variables and literals, for example, but not the names of properties or types. */
function evaluatedLeavesIn(program: Node): Set<Node> {
  const evaluated = pathsIn(rootPath(program), ({ parent, key, node }) => mayHoldReference(parent!.node, key, node));
  const isLeaf = (path: Path): boolean => path.node.type === "Identifier" || childrenOf(path).length === 0;
  // These nodes can start with white space or a comment. A copy may lose that, and would then have another origin.
  const isLayout = ({ type }: Node): boolean => type === "JSXText" || type === "JSXEmptyExpression";
  return new Set([...evaluated].filter((path) => isLeaf(path) && !isLayout(path.node)).map(({ node }) => node));
}

/**
 * Leaves out what ejecting may change: the number of statements, `{ a: a }` for `{ a }`, and an annotation that moves
 * to a constant.
 */
function withoutLooseParts(node: Node): Node {
  const statements = listOf(node) && { body: undefined, consequent: undefined };
  return { ...node, ...statements, shorthand: undefined, typeAnnotation: undefined } as unknown as Node;
}

/** Gives a function that tells where in the source a variable is first declared. */
function declarationFinder(originOf: OriginOf): (path: Path) => number | undefined {
  const firstOrigins = new Map<Node[], number>();
  return function declarationOf(path) {
    const { node } = path;
    if (node.type !== "Identifier" && node.type !== "JSXIdentifier") return undefined;
    let binding = bindingOf(node.name, path);
    // With `continue>`, the `x` after `of` in `for (const x of x)` is evaluated before the loop.
    if (binding && isInIterableOf(binding.scope.node, node)) binding = bindingOf(node.name, binding.scope);
    if (!binding) return undefined;
    const { declarations } = binding;
    if (!firstOrigins.has(declarations)) {
      const first = declarations.reduce((least, one) => Math.min(least, originOf(one) ?? -1), Infinity);
      firstOrigins.set(declarations, first);
    }
    return firstOrigins.get(declarations);
  };
}

function isInIterableOf(loop: Node, { start }: Node): boolean {
  return isIteratingLoop(loop) && loop.right.start! <= start! && start! < loop.right.end!;
}
