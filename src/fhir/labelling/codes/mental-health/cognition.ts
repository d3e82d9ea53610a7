// Model-labelled. Dementia and delirium, which ICD-10 has among the mental disorders.
import { termList } from '../term-list.js';

const disorders = termList(`
  dementia*, demented, *dementie*, dementer*, *demenz*, dement, demente, alzheimer*, lewy bod*,
  lewy körper*, pick s disease, picks disease, ziekte van pick, pick krankheit, morbus pick,
  binswanger*, frontotemporal degeneration, frontotemporal lobar, neurocognitive disorder*,
  neurocognitieve stoornis*, cognitive disorder*, cognitive impairment, cognitieve stoornis*,
  kognitive* störung*, delirium, delirious, delier, delir, confusional state*, brain syndrome*,
  *psychosyndrom*, amnesic syndrome*, amnestic syndrome*, amnestisch* syndro*, memory clinic,
  geheugenpoli*, gedächtnisambulanz*, pick disease, delirs, senile degeneration,
  subcortical arteriosclerotic encephalopath*, cognitive decline, mentally confused,
  acute confusion, cognitieve achteruitgang, mini mental, mmse, umschriebene* hirnatrophie,
  memory impairment, memory disorder*, post operative confusion, postoperative confusion,
  geheugenstoornis*, gedächtnisstörung*,
`);

const drugs = termList(`
  aducanumab*, donanemab*, donepezil*, lecanemab*, memantin*, rivastigmin*, tacrin*, aricept, axura,
  ebixa, exelon, kisunla, leqembi, namenda, namzaric, razadyne, reminyl, *galantamin*, ipidacrin*,
  adlarity, nemdatine, valios, alzhok, alzest, nimvastid, prometax, acumor, gatalin, galsya,
  gazylan, luventa,
`);

export const cognition = [...disorders, ...drugs];
