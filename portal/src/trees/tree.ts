import type { TreeNode } from '../api/types.js';

export const ROOT = 'any';
export const SENSITIVE = 'sensitive';
export const IDENTITY = 'identity';

/** One of the four trees, as the API lists it. */
export class Tree {
  readonly #byId = new Map<string, TreeNode>();
  readonly #children = new Map<string | null, TreeNode[]>();

  constructor(readonly nodes: readonly TreeNode[]) {
    for (const node of nodes) {
      this.#byId.set(node.id, node);
      const siblings = this.#children.get(node.parent) ?? [];
      siblings.push(node);
      this.#children.set(node.parent, siblings);
    }
  }

  find(id: string): TreeNode | undefined {
    return this.#byId.get(id);
  }

  childrenOf(id: string): readonly TreeNode[] {
    return this.#children.get(id) ?? [];
  }

  leavesUnder(id: string): string[] {
    if (this.find(id)?.leaf) return [id];
    return this.childrenOf(id).flatMap((child) => this.leavesUnder(child.id));
  }

  /** The node itself, and then its ancestors up to the root. */
  lineage(id: string): string[] {
    const parent = this.find(id)?.parent ?? null;
    return parent === null ? [id] : [id, ...this.lineage(parent)];
  }

  contains(outer: string, inner: string): boolean {
    return outer === ROOT || this.lineage(inner).includes(outer);
  }

  overlap(a: string, b: string): boolean {
    return this.contains(a, b) || this.contains(b, a);
  }
}
