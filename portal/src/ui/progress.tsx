import { Label, ProgressBar } from 'react-aria-components';

/** @param share from 0 to 1; without it the bar only shows that something is going on */
export function Progress({ label, share }: { label: string; share?: number }) {
  return (
    <ProgressBar className="progress" isIndeterminate={!share} value={share} maxValue={1}>
      <Label>{label}</Label>
      <span className="track">
        {share ? <i style={{ width: `${share * 100}%` }} /> : <i className="endless" />}
      </span>
    </ProgressBar>
  );
}
