import { useMutation } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { useWords } from '../i18n/language.js';
import { Button } from '../ui/button.js';
import { Failure } from '../ui/notice.js';
import { saveBase64 } from '../ui/save-file.js';
import { attachedText, isObject, stringAt } from './values.js';

/** No type that a computer would run gets its extension from here. */
const EXTENSIONS = new Map([
  ['application/pdf', '.pdf'],
  ['application/rtf', '.rtf'],
  ['application/dicom', '.dcm'],
  ['image/jpeg', '.jpg'],
  ['image/png', '.png'],
  ['image/tiff', '.tiff'],
  ['text/plain', '.txt'],
  ['text/rtf', '.rtf'],
]);

/** An attachment with the content of the Binary that it points at, as if it had come inline. */
export function inlined(attachment: unknown, binary: unknown): unknown {
  const data = stringAt(binary, 'data');
  if (!isObject(attachment) || stringAt(attachment, 'data') || !data) return attachment;
  const contentType = stringAt(binary, 'contentType') ?? attachment.contentType;
  return { ...attachment, contentType, data };
}

function fileName(attachment: unknown, untitled: string): string {
  const name = stringAt(attachment, 'title') ?? untitled;
  const [type = ''] = (stringAt(attachment, 'contentType') ?? '').split(';');
  const extension = EXTENSIONS.get(type.trim().toLowerCase()) ?? '';
  return name.toLowerCase().endsWith(extension) ? name : name + extension;
}

interface Props {
  readonly attachment: unknown;
  /** Gives the attachment with its content, if that is fetched only to be saved. */
  readonly load?: () => Promise<unknown>;
}

/** Plain text is shown. Anything else can only be saved. */
export function Attachment({ attachment, load }: Props) {
  const { t } = useWords();
  const save = useMutation({
    gcTime: 0,
    async mutationFn() {
      const whole = load ? await load() : attachment;
      const data = stringAt(whole, 'data');
      if (data) saveBase64(fileName(whole, t('attachment.untitled')), data);
      return data !== undefined;
    },
  });
  const text = attachedText(attachment);
  if (text !== undefined) return <p className="prose">{text}</p>;
  const title = stringAt(attachment, 'title');
  if (save.data === false || (!load && !stringAt(attachment, 'data'))) {
    return (
      <p className="muted">
        {title ? t('attachment.missingTitled', { title }) : t('attachment.missing')}
      </p>
    );
  }
  return (
    <>
      <div className="row">
        <Button icon={Download} isPending={save.isPending} onPress={() => save.mutate()}>
          {title ? t('attachment.saveTitled', { title }) : t('attachment.save')}
        </Button>
      </div>
      <Failure error={save.error} />
    </>
  );
}
