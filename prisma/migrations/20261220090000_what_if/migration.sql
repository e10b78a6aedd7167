CREATE TABLE "what_if_run" (
    "id" TEXT NOT NULL,
    "inputs" JSONB NOT NULL,
    "summary" JSONB NOT NULL,
    "author" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "used_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "what_if_run_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "what_if_cell" (
    "run_id" TEXT NOT NULL,
    "cell" TEXT NOT NULL,
    "runs_out_at" DOUBLE PRECISION,
    "peak_pct" DOUBLE PRECISION NOT NULL,
    "congested_ms" DOUBLE PRECISION NOT NULL,
    "no_data_ms" DOUBLE PRECISION NOT NULL,
    "busy_hour" SMALLINT,
    "dropped" INTEGER,
    "outcome" JSONB NOT NULL,
    CONSTRAINT "what_if_cell_pkey" PRIMARY KEY ("run_id", "cell"),
    CONSTRAINT "what_if_cell_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "what_if_run"("id")
        ON DELETE CASCADE ON UPDATE CASCADE
);
