import type { ReactNode } from 'react';

interface Props<Item> {
  readonly items: readonly Item[];
  readonly heading: (item: Item) => string;
  /** Draws an `<li>`. */
  readonly children: (item: Item) => ReactNode;
}

/** A list in order, with a heading wherever it changes: by day, or by year. */
export function Grouped<Item>({ items, heading, children }: Props<Item>) {
  const groups: { title: string; members: Item[] }[] = [];
  for (const item of items) {
    const title = heading(item);
    const last = groups.at(-1);
    if (last?.title === title) last.members.push(item);
    else groups.push({ title, members: [item] });
  }
  return groups.map(({ title, members }, index) => (
    <div key={`${index} ${title}`} className="stack tight">
      <h2 className="divider">{title}</h2>
      <ul className="items">{members.map(children)}</ul>
    </div>
  ));
}
