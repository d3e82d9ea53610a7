// A step's rule, as the oracle notes it and as the contract is given it.
import { FAR, NO } from './oracle/world.js';
import { dataTime, textOf } from './stage.js';

function scopeOf(play, person, given, isException = false) {
  const { role, institution, purpose = 'any', dataType = 'any', data, start, hours } = given;
  const own = play.facts.of(play.facts.assets, person).filter(({ holds }) => holds > NO);
  const from = start ? play.hour(start) : isException ? undefined : play.facts.now;
  return {
    ...{ role, institution, purpose, dataType, data },
    during: [from ?? 0, hours ? play.hour((start ?? 0) + hours) : FAR],
    processor: play.staff[given.processor]?.id,
    asset: own[given.asset]?.id,
  };
}

export const ruleOf = (play, person, { effect, except, ...given }) => ({
  effect,
  ...scopeOf(play, person, given),
  except: except ? [scopeOf(play, person, except, true)] : [],
});

export function inputOf({ during, data, except, ...rest }) {
  return {
    ...rest,
    ...{ from: during[0] ? textOf(during[0]) : undefined, to: textOf(during[1]) },
    ...(data && { dataFrom: textOf(dataTime(data[0])), dataTo: textOf(dataTime(data[1])) }),
    ...(except && { except: except.map(inputOf) }),
  };
}
