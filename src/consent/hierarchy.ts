import { z } from 'zod';
import { invalid } from '../errors.js';
import { groupBy } from '../input/group-by.js';

export const TREES = ['role', 'institution', 'purpose', 'dataType'] as const;
export type Tree = (typeof TREES)[number];
export type Hierarchies = Readonly<Record<Tree, Hierarchy>>;

export const ROOT = 'any';

export const nodeId = z
  .string()
  .min(1)
  .max(128)
  .regex(
    /^(?!\.+$)[^\s\p{C}](?:[^\p{C}]*[^\s\p{C}])?$/u,
    'must be printable, with no outer spaces',
  );

export const newNode = z.strictObject({
  id: nodeId,
  parent: nodeId.default(ROOT),
  label: z.string().min(1).max(200).optional(),
  codes: z
    .array(z.strictObject({ system: z.string().min(1).max(256), code: z.string().min(1).max(256) }))
    .max(64)
    .optional()
    .describe('What the node stands for in other vocabularies'),
});
export type NewNode = z.output<typeof newNode>;

export type Code = NonNullable<NewNode['codes']>[number];

export interface TreeLimits {
  readonly treeNodes: number;
  readonly treeDepth: number;
}

export interface TreeNode {
  readonly id: string;
  readonly parent: string | null;
  readonly label: string;
  readonly codes: Code[];
  readonly leaf: boolean;
  readonly depth: number;
  /** The leaves at or below this node are numbered `firstLeaf` up to but not `endLeaf`. */
  readonly firstLeaf: number;
  readonly endLeaf: number;
}

/** The paper's test of containment: the leaves of one node are among those of another. */
export const spans = (outer: TreeNode, inner: TreeNode) =>
  outer.firstLeaf <= inner.firstLeaf && inner.endLeaf <= outer.endLeaf;

/**
 * One of the four trees, with the paper's leaf ranges (section 5.3). The numbers are worked out
 * here and never stored, so a tree can grow under rules that name its nodes.
 */
export class Hierarchy {
  readonly #nodes = new Map<string, TreeNode>();
  readonly #leaves: string[] = [];
  readonly #byCode = new Map<string, TreeNode>();

  /** Trusts its nodes; new ones come in through {@link grow}. */
  constructor(
    readonly tree: Tree,
    nodes: readonly NewNode[] = [],
  ) {
    const children = groupBy(nodes, ({ parent }) => parent);
    let leaves = 0;
    const visit = (node: Omit<NewNode, 'parent'>, parent: string | null, depth: number) => {
      const { id, label = id, codes = [] } = node;
      const below = children.get(id) ?? [];
      const leaf = below.length === 0 && id !== ROOT;
      const placed = { id, parent, label, codes, leaf, depth, firstLeaf: leaves, endLeaf: leaves };
      this.#nodes.set(id, placed);
      for (const code of codes) this.#byCode.set(codeKey(code), placed);
      if (leaf) leaves = this.#leaves.push(id);
      for (const child of below) visit(child, id, depth + 1);
      placed.endLeaf = leaves;
    };
    visit({ id: ROOT, label: 'Any' }, null, 0);
  }

  /** Every node, each parent before its children. */
  get nodes(): TreeNode[] {
    return [...this.#nodes.values()];
  }

  find(id: string): TreeNode | undefined {
    return this.#nodes.get(id);
  }

  /** The leaf with this number. */
  leafAt(number: number): string {
    return this.#leaves[number] ?? ROOT;
  }

  leavesUnder(id: string): string[] {
    const { firstLeaf, endLeaf } = this.node(id);
    return this.#leaves.slice(firstLeaf, endLeaf);
  }

  /** The node that stands for a code of another vocabulary. */
  findByCode(code: Code): TreeNode | undefined {
    return this.#byCode.get(codeKey(code));
  }

  /** Whether all leaves of `inner` lie under `outer`. Throws for a node that is not there. */
  contains(outer: string, inner: string): boolean {
    return spans(this.node(outer), this.node(inner));
  }

  /** The node and all above it. */
  lineage(id: string): string[] {
    const { parent } = this.node(id);
    return parent === null ? [id] : [id, ...this.lineage(parent)];
  }

  node(id: string, field: string = this.tree): TreeNode {
    const node = this.#nodes.get(id);
    if (node) return node;
    throw invalid(field, `"${id}" is not in the ${this.tree} hierarchy`, 'unknown-node');
  }

  leaf(id: string, field: string = this.tree): TreeNode {
    const node = this.node(id, field);
    if (node.leaf) return node;
    throw invalid(field, `"${id}" is a group; name one ${this.tree} below it`, 'not-a-leaf');
  }

  /**
   * Checks nodes, given in any order, and returns those that are new. Whatever would change the
   * meaning of an existing rule is refused.
   */
  grow(nodes: readonly NewNode[], limits: TreeLimits): NewNode[] {
    const added = new Map<string, NewNode>();
    for (const node of nodes) {
      if (added.has(node.id)) throw this.#refusal(node, 'is listed twice', 'invalid-input');
      const existing = this.find(node.id);
      if (existing && existing.parent !== node.parent) {
        throw this.#refusal(node, 'exists elsewhere; a move would change what patients agreed to');
      }
      if (this.find(node.parent)?.leaf) {
        throw this.#refusal(node, `cannot go under the leaf "${node.parent}", which stays a leaf`);
      }
      if (!existing) added.set(node.id, node);
    }
    if (this.#nodes.size - 1 + added.size > limits.treeNodes) {
      throw invalid(this.tree, `over the limit treeNodes (${limits.treeNodes})`, 'limit-reached');
    }
    for (const node of added.values()) this.#checkPath(node, added, limits.treeDepth);
    this.#checkCodes(added.values());
    return [...added.values()];
  }

  /** A second node for one code would draw new records away from the rules about the first. */
  #checkCodes(added: Iterable<NewNode>): void {
    const seen = new Set<string>();
    for (const node of added) {
      for (const key of (node.codes ?? []).map(codeKey)) {
        if (this.#byCode.has(key) || seen.has(key)) {
          throw this.#refusal(node, `has the code ${key}, which another node stands for`);
        }
        seen.add(key);
      }
    }
  }

  #checkPath(node: NewNode, added: ReadonlyMap<string, NewNode>, treeDepth: number): void {
    let top = node;
    let steps = 1;
    for (let up = added.get(top.parent); up && steps <= treeDepth; up = added.get(top.parent)) {
      if (up === node) throw this.#refusal(node, 'is its own ancestor', 'invalid-input');
      top = up;
      steps += 1;
    }
    const anchor = () => this.node(top.parent, `parent of "${top.id}"`);
    if (steps > treeDepth || anchor().depth + steps > treeDepth) {
      throw this.#refusal(node, `is below the limit treeDepth (${treeDepth})`, 'limit-reached');
    }
  }

  #refusal(
    node: NewNode,
    cause: string,
    code: 'hierarchy-conflict' | 'invalid-input' | 'limit-reached' = 'hierarchy-conflict',
  ) {
    return invalid(this.tree, `"${node.id}" ${cause}`, code);
  }
}

const codeKey = ({ system, code }: Code) => `${system}|${code}`;

/** Makes one value for each of the four trees. */
export function perTree<T>(make: (tree: Tree) => T): Record<Tree, T> {
  return Object.fromEntries(TREES.map((tree) => [tree, make(tree)])) as Record<Tree, T>;
}
