CREATE TABLE "installation" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "kind" TEXT NOT NULL,
    "pseudonym_key" BYTEA NOT NULL,
    "clock" TIMESTAMPTZ(3) NOT NULL,
    "epoch" INTEGER NOT NULL DEFAULT 0,
    "next_bearer_serial" BIGINT NOT NULL DEFAULT 1,
    "next_decision_id" BIGINT NOT NULL DEFAULT 1,
    CONSTRAINT "installation_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "policy" (
    "name" TEXT NOT NULL,
    "active_version" INTEGER NOT NULL,
    CONSTRAINT "policy_pkey" PRIMARY KEY ("name")
);

CREATE TABLE "policy_version" (
    "policy_name" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "document" JSONB NOT NULL,
    "author" TEXT NOT NULL,
    "note" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "policy_version_pkey" PRIMARY KEY ("policy_name", "version"),
    CONSTRAINT "policy_version_policy_name_fkey" FOREIGN KEY ("policy_name") REFERENCES "policy"("name") ON DELETE RESTRICT ON UPDATE CASCADE
);

CREATE TABLE "cell" (
    "id" TEXT NOT NULL,
    "policy_name" TEXT NOT NULL,
    "config" JSONB NOT NULL,
    "congestion" JSONB,
    CONSTRAINT "cell_pkey" PRIMARY KEY ("id"),
    CONSTRAINT "cell_policy_name_fkey" FOREIGN KEY ("policy_name") REFERENCES "policy"("name") ON DELETE RESTRICT ON UPDATE CASCADE
);

CREATE TABLE "session" (
    "id" TEXT NOT NULL,
    "cell" TEXT NOT NULL,
    "state" JSONB NOT NULL,
    CONSTRAINT "session_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "decision" (
    "id" BIGINT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "kind" TEXT NOT NULL,
    "cause" TEXT NOT NULL,
    "cell" TEXT NOT NULL,
    "ue" TEXT NOT NULL,
    "qci" SMALLINT NOT NULL,
    "arp_level" SMALLINT NOT NULL,
    "service" TEXT NOT NULL,
    "critical" BOOLEAN NOT NULL,
    "detail" JSONB NOT NULL,
    CONSTRAINT "decision_pkey" PRIMARY KEY ("id")
);
CREATE INDEX "decision_at_id_idx" ON "decision"("at", "id");
CREATE INDEX "decision_cell_at_id_idx" ON "decision"("cell", "at", "id");
CREATE INDEX "decision_ue_at_id_idx" ON "decision"("ue", "at", "id");

CREATE TABLE "sample" (
    "cell" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "dl_pct" DOUBLE PRECISION NOT NULL,
    "ul_pct" DOUBLE PRECISION NOT NULL,
    "dl_modelled" BOOLEAN NOT NULL,
    "ul_modelled" BOOLEAN NOT NULL,
    "level" SMALLINT NOT NULL,
    CONSTRAINT "sample_pkey" PRIMARY KEY ("cell", "at")
);
CREATE INDEX "sample_at_idx" ON "sample"("at");

CREATE TABLE "cell_event" (
    "id" BIGSERIAL NOT NULL,
    "cell" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "previous_level" SMALLINT NOT NULL,
    "level" SMALLINT NOT NULL,
    "load_pct" DOUBLE PRECISION NOT NULL,
    "direction" TEXT NOT NULL,
    "unrelieved" TEXT,
    "stuck_at_level" SMALLINT,
    CONSTRAINT "cell_event_pkey" PRIMARY KEY ("id")
);
CREATE INDEX "cell_event_cell_at_idx" ON "cell_event"("cell", "at");
CREATE INDEX "cell_event_at_idx" ON "cell_event"("at");

CREATE TABLE "receipt" (
    "key" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "answer" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    CONSTRAINT "receipt_pkey" PRIMARY KEY ("key")
);
CREATE INDEX "receipt_at_idx" ON "receipt"("at");
