import type { Node } from "../syntax/nodes.ts";
import type { Form } from "./forms.ts";
import type { Path } from "./paths.ts";

/** A node that the walk has come to. Together they form a tree of just the ways to the forms, which spares a search. */
export interface Trail<T extends Node = Node> extends Path<T> {
  parent: Trail | undefined;
  /** The node before it, if it stands in a list. */
  previous: Node | undefined;
  form: Form | undefined;
  /** Its children that are or hold a form. Absent if it neither is nor holds one itself. */
  onward: Trail[] | undefined;
}

export function trailTo<T extends Node>(node: T, key: string, parent: Trail | undefined, previous?: Node): Trail<T> {
  return { node, key, parent, previous, form: undefined, onward: undefined };
}

/** Notes the form at the trail's end, and the way to it in each node above. */
export function leadTo(form: Form, end: Trail): void {
  end.form = form;
  if (end.onward) return;
  end.onward = [];
  for (let child = end; child.parent; child = child.parent) {
    if (child.parent.onward?.push(child)) return;
    child.parent.onward = [child];
  }
}

/** The trail and all that go on from it, outer ones first. */
export function trailsIn(trail: Trail, found: Trail[] = []): Trail[] {
  found.push(trail);
  for (const child of trail.onward ?? []) trailsIn(child, found);
  return found;
}
