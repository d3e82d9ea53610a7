// Model-labelled. Dementia and delirium, which ICD-10 has among the mental disorders.
import { termList } from '../term-list.js';

const disorders = termList(`
  dementia*, demented, *dementie*, dementer*, *demenz*, dement, demente, alzheimer*, lewy bod*,
  lewy körper*, pick s disease, picks disease, ziekte van pick, pick krankheit, morbus pick,
  binswanger*, frontotemporal degeneration, frontotemporal lobar, neurocognitive disorder*,
  neurocognitieve stoornis*, cognitive disorder*, cognitive impairment, cognitieve stoornis*,
  kognitive* störung*, delirium, delirious, delier, delir, confusional state*, brain syndrome*,
  *psychosyndrom*, amnesic syndrome*, amnestic syndrome*, amnestisch* syndro*, memory clinic,
  geheugenpoli*, gedächtnisambulanz*,
`);

const drugs = termList(`
  aducanumab*, donanemab*, donepezil*, galantamin*, lecanemab*, memantin*, rivastigmin*, tacrin*,
  aricept, axura, ebixa, exelon, kisunla, leqembi, namenda, namzaric, razadyne, reminyl,
`);

export const cognition = [...disorders, ...drugs];
