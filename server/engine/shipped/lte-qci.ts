import type { QciRow } from '../schemas/policy';

/** TS 23.203 tables 6.1.7-A and 6.1.7-B. The RLC mode is our choice: the standard names none. */
// prettier-ignore
export const STANDARD_QCIS: readonly QciRow[] = [
  { qci: 1, resourceType: 'GBR', priority: 2, rlcMode: 'UM', delayBudgetMs: 100, errorRate: 1e-2, service: 'Conversational voice' },
  { qci: 2, resourceType: 'GBR', priority: 4, rlcMode: 'UM', delayBudgetMs: 150, errorRate: 1e-3, service: 'Conversational video' },
  { qci: 3, resourceType: 'GBR', priority: 3, rlcMode: 'UM', delayBudgetMs: 50, errorRate: 1e-3, service: 'Real-time gaming / V2X / process monitoring' },
  { qci: 4, resourceType: 'GBR', priority: 5, rlcMode: 'AM', delayBudgetMs: 300, errorRate: 1e-6, service: 'Buffered video with guaranteed rate' },
  { qci: 5, resourceType: 'NON_GBR', priority: 1, rlcMode: 'AM', delayBudgetMs: 100, errorRate: 1e-6, service: 'IMS signalling' },
  { qci: 6, resourceType: 'NON_GBR', priority: 6, rlcMode: 'AM', delayBudgetMs: 300, errorRate: 1e-6, service: 'Buffered video and TCP data (high priority)' },
  { qci: 7, resourceType: 'NON_GBR', priority: 7, rlcMode: 'AM', delayBudgetMs: 100, errorRate: 1e-3, service: 'Voice / live video / interactive gaming' },
  { qci: 8, resourceType: 'NON_GBR', priority: 8, rlcMode: 'AM', delayBudgetMs: 300, errorRate: 1e-6, service: 'Buffered video and TCP data (premium)' },
  { qci: 9, resourceType: 'NON_GBR', priority: 9, rlcMode: 'AM', delayBudgetMs: 300, errorRate: 1e-6, service: 'Buffered video and TCP data (default)' },
  { qci: 10, resourceType: 'NON_GBR', priority: 9, rlcMode: 'AM', delayBudgetMs: 1100, errorRate: 1e-6, service: 'Data over satellite access' },
  { qci: 65, resourceType: 'GBR', priority: 0.7, rlcMode: 'UM', delayBudgetMs: 75, errorRate: 1e-2, service: 'Mission-critical push-to-talk voice' },
  { qci: 66, resourceType: 'GBR', priority: 2, rlcMode: 'UM', delayBudgetMs: 100, errorRate: 1e-2, service: 'Non-mission-critical push-to-talk voice' },
  { qci: 67, resourceType: 'GBR', priority: 1.5, rlcMode: 'UM', delayBudgetMs: 100, errorRate: 1e-3, service: 'Mission-critical video' },
  { qci: 69, resourceType: 'NON_GBR', priority: 0.5, rlcMode: 'AM', delayBudgetMs: 60, errorRate: 1e-6, service: 'Mission-critical signalling' },
  { qci: 70, resourceType: 'NON_GBR', priority: 5.5, rlcMode: 'AM', delayBudgetMs: 200, errorRate: 1e-6, service: 'Mission-critical data' },
  { qci: 71, resourceType: 'GBR', priority: 5.6, rlcMode: 'AM', delayBudgetMs: 150, errorRate: 1e-6, service: 'Live uplink streaming' },
  { qci: 72, resourceType: 'GBR', priority: 5.6, rlcMode: 'AM', delayBudgetMs: 300, errorRate: 1e-4, service: 'Live uplink streaming' },
  { qci: 73, resourceType: 'GBR', priority: 5.6, rlcMode: 'AM', delayBudgetMs: 300, errorRate: 1e-8, service: 'Live uplink streaming' },
  { qci: 74, resourceType: 'GBR', priority: 5.6, rlcMode: 'AM', delayBudgetMs: 500, errorRate: 1e-8, service: 'Live uplink streaming' },
  { qci: 75, resourceType: 'GBR', priority: 2.5, rlcMode: 'UM', delayBudgetMs: 50, errorRate: 1e-2, service: 'V2X messages' },
  { qci: 76, resourceType: 'GBR', priority: 5.6, rlcMode: 'AM', delayBudgetMs: 500, errorRate: 1e-4, service: 'Live uplink streaming' },
  { qci: 79, resourceType: 'NON_GBR', priority: 6.5, rlcMode: 'AM', delayBudgetMs: 50, errorRate: 1e-2, service: 'V2X messages' },
  { qci: 80, resourceType: 'NON_GBR', priority: 6.8, rlcMode: 'AM', delayBudgetMs: 10, errorRate: 1e-6, service: 'Low-latency broadband / augmented reality' },
  { qci: 82, resourceType: 'GBR', priority: 1.9, rlcMode: 'AM', delayBudgetMs: 10, errorRate: 1e-4, service: 'Discrete automation (small packets)' },
  { qci: 83, resourceType: 'GBR', priority: 2.2, rlcMode: 'AM', delayBudgetMs: 10, errorRate: 1e-4, service: 'Discrete automation (large packets)' },
  { qci: 84, resourceType: 'GBR', priority: 2.4, rlcMode: 'AM', delayBudgetMs: 30, errorRate: 1e-5, service: 'Intelligent transport systems' },
  { qci: 85, resourceType: 'GBR', priority: 2.1, rlcMode: 'AM', delayBudgetMs: 5, errorRate: 1e-5, service: 'High-voltage electricity distribution' },
];
