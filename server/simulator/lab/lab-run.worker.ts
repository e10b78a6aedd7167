import { serveJob } from '../jobs/in-thread';
import { playRun } from './run';

await serveJob(playRun);
