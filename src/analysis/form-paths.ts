// The analysis leaves a small tree of the paths from the program to each form. Later passes follow that tree, and need
// not search the whole syntax tree.
import type { Node } from "../syntax/nodes.ts";
import type { Form } from "./forms.ts";
import type { Path } from "./paths.ts";

/** The path of a node that the analysis has visited. */
export interface FormPath<T extends Node = Node> extends Path<T> {
  parent: FormPath | undefined;
  /** The previous sibling, if the node stands in a list. */
  previous: Node | undefined;
  /** The form that this very node is, if any. */
  form: Form | undefined;
  /**
   * The paths of the children that are or contain a form. It is `undefined` if the node neither is nor contains one.
   */
  childrenWithForms: FormPath[] | undefined;
}

/** The new path knows its parent, but the parent lists it only once `attachForm` finds a form at or below it. */
export function createFormPath<T extends Node>(
  node: T,
  key: string,
  parent: FormPath | undefined,
  previous?: Node,
): FormPath<T> {
  return { node, key, parent, previous, form: undefined, childrenWithForms: undefined };
}

/** Records the form on its path, and links each ancestor to the child that leads to it. */
export function attachForm(form: Form, path: FormPath): void {
  path.form = form;
  // A form inside this one has linked the path already.
  if (path.childrenWithForms) return;
  path.childrenWithForms = [];
  for (let child = path; child.parent; child = child.parent) {
    const { parent } = child;
    if (parent.childrenWithForms) {
      // This ancestor leads to another form, so the ancestors above it are linked already.
      parent.childrenWithForms.push(child);
      return;
    }
    parent.childrenWithForms = [child];
  }
}

/**
 * Returns `path` and every path below it that is or contains a form, outer ones first. They are appended to `paths`.
 */
export function formPathsIn(path: FormPath, paths: FormPath[] = []): FormPath[] {
  paths.push(path);
  for (const child of path.childrenWithForms ?? []) formPathsIn(child, paths);
  return paths;
}
