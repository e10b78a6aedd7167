CREATE TABLE "lab_run" (
    "id" TEXT NOT NULL,
    "story" TEXT NOT NULL,
    "seed" INTEGER NOT NULL,
    "labels" TEXT[],
    "verdict" TEXT NOT NULL,
    "inputs" JSONB NOT NULL,
    "outcome" JSONB NOT NULL,
    "author" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "used_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "lab_run_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "lab_run_used_at_idx" ON "lab_run"("used_at");
