export interface Feeds {
  stop(): Promise<void>;
}
