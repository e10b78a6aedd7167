import type { Result } from '@/server/engine';
import type { DemoSpeed } from '../schemas/demo';

export type { DemoSpeed } from '../schemas/demo';

export interface ReplayStatus {
  /** The file's name, without its folder. */
  readonly file: string;
  readonly growth: number;
  /** When the sample being played was measured, and the file's first and last times. */
  readonly measuredAt: number;
  readonly from: number;
  readonly to: number;
  readonly peakLoadPct: number;
}

export interface DemoStatus {
  readonly paused: boolean;
  readonly speed: DemoSpeed;
  readonly surgingCells: readonly string[];
  /** Set where the load comes from a file rather than from the model. */
  readonly replay: ReplayStatus | null;
}

/** The controls of a simulated network. A control that cannot be obeyed throws an InputError that says why. */
export interface Demo {
  status(): DemoStatus;
  setPaused(paused: boolean): void;
  setSpeed(speed: DemoSpeed): void;
  /** Sends a crowd into a cell. Resolves once the crowd and a fresh report are stored. */
  surge(cell: string): Promise<void>;
  /** From the given UE, else from a responder with all UM bearers in use: in the given cell, if there is one. */
  startEmergencyCall(caller: { ue?: string; cell?: string }): Promise<{ ue: string; result: Result }>;
  /** Moves a replay to just before its highest load. */
  skipToPeak(): void;
  stop(): Promise<void>;
}
