// Gives each node a number, its _fingerprint_. A node of the source and a node of the ejected text get the same number
// if they have the same tree, come from the same offset in the source, and their names refer to the same declarations.
//
// Nested statements do not count, since guards come between them. Nor do parentheses and casts, which ejecting adds.
import { isIteratingLoop, isStatement, statementListOf, withoutWrappers } from "../../analysis/kinds.ts";
import { childrenOf, pathsIn, rootPath, type Path } from "../../analysis/paths.ts";
import { bindingOf } from "../../analysis/scope/bindings.ts";
import { mayHoldReference } from "../../analysis/scope/references.ts";
import { shapeOf } from "../../analysis/shape.ts";
import type { Node } from "../../syntax/nodes.ts";
import type { AnalyzedFile } from "../reading/analyze-file.ts";

/** Returns the offset at which a node starts in the source, or `undefined` for generated code. */
export type OriginOf = (node: Node) => number | undefined;

export interface FingerprintedTree {
  /** The paths of all nodes. A node comes before its children. */
  paths: Path[];
  fingerprints: Map<Node, number>;
  originOf: OriginOf;
}

/** One instance must number both trees, so that equal nodes get equal numbers. */
export class Fingerprints {
  readonly #numbersByDescription = new Map<string, number>();
  /** The start of each `try.result`. In the ejected text, any name may stand there. */
  readonly #resultStarts: Set<number | undefined>;

  constructor({ analysis }: AnalyzedFile) {
    const results = analysis.forms.filter(({ kind }) => kind === "result");
    this.#resultStarts = new Set(results.map(({ node }) => node.start!));
  }

  fingerprintTree(program: Node, originOf: OriginOf): FingerprintedTree {
    const paths = [...pathsIn(rootPath(program))];
    const fingerprints = new Map<Node, number>();
    const leaves = evaluatedLeavesIn(program);
    const declarationOf = createDeclarationFinder(originOf);

    /** Only statements and evaluated leaves name their origin. Any other node gets its origin through its children. */
    const describeNode = (path: Path): string => {
      const { node } = path;
      const shape = shapeOf(node, (part) => {
        if (part === node) return withoutChangeableFields(node);
        return isStatement(part) ? "statement" : `#${fingerprints.get(part)}`;
      });
      if (isStatement(node)) return `${shape} at ${originOf(node)}`;
      if (!leaves.has(node)) return shape;

      const origin = originOf(node);
      if (this.#resultStarts.has(origin)) return `try.result at ${origin}`;
      return `${shape} at ${origin} for ${declarationOf(path)}`;
    };

    // Children go first, since a node's description holds their fingerprints.
    for (const path of paths.toReversed()) {
      const unwrapped = withoutWrappers(path.node);
      const fingerprint = unwrapped === path.node ? this.#numberFor(describeNode(path)) : fingerprints.get(unwrapped)!;
      fingerprints.set(path.node, fingerprint);
    }
    return { paths, fingerprints, originOf };
  }

  /** Hands out a new number for each new description. */
  #numberFor(description: string): number {
    const numbers = this.#numbersByDescription;
    if (!numbers.has(description)) numbers.set(description, numbers.size);
    return numbers.get(description)!;
  }
}

/** The leaves that are evaluated, such as variables and literals. The names of properties and types are not. */
function evaluatedLeavesIn(program: Node): Set<Node> {
  const evaluated = pathsIn(rootPath(program), ({ parent, key, node }) => mayHoldReference(parent!.node, key, node));
  const isLeaf = (path: Path): boolean => path.node.type === "Identifier" || childrenOf(path).length === 0;
  // These nodes can start with white space or a comment. A copy may lose that, and would then have another origin.
  const isLayout = ({ type }: Node): boolean => type === "JSXText" || type === "JSXEmptyExpression";
  return new Set([...evaluated].filter((path) => isLeaf(path) && !isLayout(path.node)).map(({ node }) => node));
}

/**
 * Copies a node without what ejecting may change: its list of statements, whether a property is a shorthand (`{ a }` or
 * `{ a: a }`), and its type annotation, which may move to a constant.
 */
function withoutChangeableFields(node: Node): Node {
  const noStatements = statementListOf(node) ? { body: undefined, consequent: undefined } : undefined;
  return { ...node, ...noStatements, shorthand: undefined, typeAnnotation: undefined } as unknown as Node;
}

/**
 * Returns a function that finds the source offset of a variable's first declaration. The offset is -1 if a declaration
 * is generated, and `undefined` for a global or for a node that is no name.
 */
function createDeclarationFinder(originOf: OriginOf): (path: Path) => number | undefined {
  const cache = new Map<Node[], number>();
  return function declarationOf(path) {
    const { node } = path;
    if (node.type !== "Identifier" && node.type !== "JSXIdentifier") return undefined;
    let binding = bindingOf(node.name, path);
    // With `continue>`, the `x` after `of` in `for (const x of x)` is evaluated before the loop, so resolve it there.
    if (binding && isInIterableOf(binding.scope.node, node)) binding = bindingOf(node.name, binding.scope);
    if (!binding) return undefined;

    const { declarations } = binding;
    if (!cache.has(declarations)) {
      const origins = declarations.map((declaration) => originOf(declaration) ?? -1);
      const firstOrigin = origins.reduce((least, origin) => Math.min(least, origin), Infinity);
      cache.set(declarations, firstOrigin);
    }
    return cache.get(declarations);
  };
}

function isInIterableOf(loop: Node, { start }: Node): boolean {
  return isIteratingLoop(loop) && loop.right.start! <= start! && start! < loop.right.end!;
}
