// A holder's code table, and the labelling that follows when it changes.
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { opaqueId } from '../../consent/rule.js';
import { transaction } from '../core/context.js';
import { labellingDigest } from '../core/inputs.js';
import { GOVERNANCE } from '../core/table.js';
import { AT_ONCE, schedule, unschedule } from '../core/tasks.js';
import { consortia } from '../governance/tables.js';
import { patients } from '../patients/tables.js';
import { isLabelled } from './labelling.js';

/** From here on, the caller's records are released only for patients whom it has labelled by this. */
export const announceLabelling = transaction({
  callers: ['institution'],
  input: z.strictObject({ digest: labellingDigest }),
  run(context, { digest }) {
    const { state, consortium, me } = context;
    state.claim(GOVERNANCE);
    state.put(consortia, '', '', {
      ...consortium,
      labelling: { ...consortium.labelling, [me]: digest },
    });
    return null;
  },
});

/** Has a holder take a patient out of turn, since someone is waiting for her records. */
export const requestLabelling = transaction({
  callers: ['operator'],
  input: z.strictObject({ patient: opaqueId, holder: nodeId }),
  run({ state }, { patient, holder }) {
    const isDue = state.get(patients, patient) && !isLabelled(state, patient, holder);
    (isDue ? schedule : unschedule)(state, holder, { kind: 'label', patient, holder }, AT_ONCE);
    return null;
  },
});
