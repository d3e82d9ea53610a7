import { ChevronDown } from 'lucide-react';
import { useState, type ReactNode } from 'react';

interface Props {
  readonly summary: ReactNode;
  readonly className?: string;
  readonly children: ReactNode;
}

/** What is folded away is not rendered, so it fetches nothing until it is opened. */
export function Fold({ summary, className = 'fold', children }: Props) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details className={className} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {summary}
        <ChevronDown className="chevron" />
      </summary>
      {isOpen && <div className="stack tight">{children}</div>}
    </details>
  );
}
