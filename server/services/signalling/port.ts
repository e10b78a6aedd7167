export interface Signalling {
  /** Undefined unless it accepts connections. */
  readonly port: number | undefined;
  stop(): Promise<void>;
}
