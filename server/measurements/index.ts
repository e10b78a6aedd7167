export { readSamples } from './samples';
export { surveyFile } from './survey';
export type { MeasurementFile, Sample } from './trace';
