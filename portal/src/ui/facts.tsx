import type { ReactNode } from 'react';

export type Fact = readonly [name: string, value: ReactNode];

export function Facts({ facts, look = 'facts' }: { facts: readonly Fact[]; look?: Look }) {
  return (
    <dl className={look}>
      {facts.map(([name, value], index) => (
        <div key={index}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
type Look = 'facts' | 'figures';
