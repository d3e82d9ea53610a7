import { Eraser, Keyboard, PenLine } from 'lucide-react';
import { useId, useState } from 'react';
import type { Autograph } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { Button } from '../ui/button.js';
import { StandIn, TextInput } from '../ui/fields.js';
import { SignaturePad, type Strokes } from './signature-pad.js';

/** Her signature, with the field in which she draws it or types her name. */
export function useSignature(beginsTyped: boolean) {
  const { t } = useWords();
  const id = useId();
  const [isTyped, setTyped] = useState(beginsTyped);
  const [strokes, setStrokes] = useState<Strokes>([]);
  const [name, setName] = useState('');
  const signature: Autograph = isTyped ? { name } : { strokes };
  const hasLine = strokes.some(({ length }) => length > 1);

  function clear() {
    setStrokes([]);
    setName('');
  }

  const field = (
    <div className="stack tight">
      {isTyped ? (
        <TextInput
          isRequired
          label={t('sign.name')}
          maxLength={512}
          value={name}
          onChange={setName}
        />
      ) : (
        <div className="field">
          <strong>{t('sign.draw')}</strong>
          <SignaturePad label={t('sign.signature')} strokes={strokes} onChange={setStrokes} />
          <StandIn
            id={id}
            label={t('sign.signature')}
            complaint={hasLine ? undefined : t('sign.missing')}
          />
        </div>
      )}
      <div className="row">
        <Button
          id={id}
          look="quiet"
          icon={isTyped ? PenLine : Keyboard}
          onPress={() => setTyped(!isTyped)}
        >
          {t(isTyped ? 'sign.drawInstead' : 'sign.typeInstead')}
        </Button>
        {!isTyped && (
          <Button look="quiet" icon={Eraser} onPress={clear}>
            {t('sign.clear')}
          </Button>
        )}
      </div>
    </div>
  );
  return { signature, field, clear };
}
