export interface Imports {
  stop(): Promise<void>;
}
