import { Dialog } from '../ui/dialog.js';
import type { PickerProps } from './picker-props.js';
import { TreeView } from './tree-view.js';

export default function TreePicker({ onPick, onClose, ...view }: PickerProps) {
  function pick(id: string) {
    onPick(id);
    onClose();
  }
  return (
    <Dialog title={view.title} onClose={onClose}>
      <TreeView {...view} onPick={pick} />
    </Dialog>
  );
}
