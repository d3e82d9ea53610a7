import type { LucideIcon } from 'lucide-react';
import type { ImportReport } from '../api/types.js';
import { Item } from '../ui/item.js';
import type { Tone } from '../ui/notice.js';
import { Sliced } from '../ui/paged.js';

interface Props {
  readonly title: string;
  readonly icon: LucideIcon;
  readonly tone: Tone;
  readonly remarks: ImportReport['notes'];
}

/** The node words these, and in English only. */
export function Remarks({ title, remarks, ...look }: Props) {
  if (remarks.length === 0) return null;
  return (
    <>
      <h3>{title}</h3>
      <Sliced items={remarks}>
        {(page) => (
          <ul className="items" lang="en">
            {page.map(({ place, note }, index) => (
              <Item key={index} {...look} title={place}>
                <p className="muted">{note}</p>
              </Item>
            ))}
          </ul>
        )}
      </Sliced>
    </>
  );
}
