import { useEffect, useId, useRef, type ReactNode } from 'react';

interface Props {
  readonly title: string;
  /** For the browser's tab and history, where the title has something personal in it. */
  readonly tab?: string;
  readonly above?: ReactNode;
  readonly lead?: string;
  readonly actions?: ReactNode;
  readonly narrow?: boolean;
  readonly children?: ReactNode;
}

/** A screen. Its heading takes the focus, as the top of a newly loaded page would. */
export function Page({ title, tab = title, above, lead, actions, narrow, children }: Props) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    heading.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, []);
  useEffect(() => {
    document.title = `${tab} · Placet`;
  }, [tab]);

  return (
    <div className={narrow ? 'page narrow' : 'page'}>
      {above}
      <header className="page-head">
        <div>
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          {lead && <p className="lead">{lead}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </header>
      {children}
    </div>
  );
}

interface SectionProps {
  readonly title: string;
  readonly lead?: string;
  readonly actions?: ReactNode;
  readonly card?: boolean;
  readonly children?: ReactNode;
}

export function Section({ title, lead, actions, card, children }: SectionProps) {
  const id = useId();
  return (
    <section className={card ? 'card stack' : 'stack'} aria-labelledby={id}>
      <header className="section-head">
        <div>
          <h2 id={id}>{title}</h2>
          {lead && <p className="muted">{lead}</p>}
        </div>
        {actions}
      </header>
      {children}
    </section>
  );
}
