import { RotateCw, Unplug } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { useWords } from '../i18n/language.js';
import { Button } from './button.js';
import { Empty } from './states.js';

/** Catches a screen that cannot be shown, as when its code is gone after an upgrade of the node. */
export class CrashBarrier extends Component<{ children: ReactNode }, { crashed: boolean }> {
  override state = { crashed: false };

  static getDerivedStateFromError() {
    return { crashed: true };
  }

  override render() {
    return this.state.crashed ? <Crashed /> : this.props.children;
  }
}

function Crashed() {
  const { t } = useWords();
  return (
    <div className="page narrow" role="alert">
      <Empty icon={Unplug} title={t('crash.title')} text={t('crash.text')}>
        <Button icon={RotateCw} onPress={() => location.reload()}>
          {t('crash.reload')}
        </Button>
      </Empty>
    </div>
  );
}
