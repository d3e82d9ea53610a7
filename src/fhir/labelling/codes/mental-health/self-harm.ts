// Model-labelled. Harm to oneself, which SNOMED CT names by the act and by the poison.
import { eachWithEach, termList } from '../term-list.js';

const acts = termList(`
  banging, biting, bites, breaking, burning, burns, cutting, cuts, damaging, eating, enucleation of,
  gouging, hitting, hits, nipping, picking, picks, pinching, poking, pulling, punching, rubbing,
  scalding, scratching, slapping, stabbing, stripping, removing, inserting objects into,
  inserting foreign bodies into, chewing, tearing,
`);

const parts = termList(`
  own body, own bones, own eye*, own face, own flesh, own hair, own hand*, own head, own skin,
  own teeth, own throat, own wound*, own wrist*, own cheek*, own ear*, own finger*, own lip*,
  own nail*, own orifice*, own tongue, sides of own,
`);

/** The name of a poison is up to seven words long. */
const poisons = Array.from({ length: 7 }, (_, more) => '<word>' + ' <word>'.repeat(more));

export const selfHarm = [
  ...eachWithEach(acts, parts),
  ...eachWithEach(termList('bites, burns, hits, nipping, pinching, scalding, slapping'), ['self']),
  ...eachWithEach(['intentional', 'deliberate'], poisons, ['poisoning', 'overdos*']),
  ...eachWithEach(
    termList('jumping, jumped'),
    termList('from bridge, from building, from cliff, from height, in front of'),
  ),
];
