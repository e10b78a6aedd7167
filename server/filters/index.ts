export { type Classifier, classify, compile, explainMatch } from './classify';
export { decodeTft } from './encoding/decode';
export { encodeTft, operationsFor } from './encoding/encode';
export type { TftOperation, WireFilter } from './encoding/operation';
export { expire, expiresAt, touch } from './learning/expiry';
export { learn, learnFromFilter, type Learning } from './learning/learn';
export { covers, overlaps } from './overlap';
export { type Packet, toPacket, toPacketJson } from './packet';
export { matches, mismatch, narrowness, patternOf } from './pattern';
export * from './schemas/address';
export * from './schemas/filter';
export * from './schemas/learning';
export * from './schemas/packet';
export * from './schemas/protocols';
export * from './schemas/rule-text';
export type * from './schemas/trial';
export * from './schemas/words';
export {
  addFilters,
  type FilterSelector,
  filtersOn,
  removeFilters,
  replaceFilters,
  trimLearnt,
  type Writing,
} from './templates';
