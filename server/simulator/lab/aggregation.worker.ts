import { serveJob } from '../jobs/in-thread';
import { playAggregation } from './aggregation/story';

await serveJob(playAggregation);
