CREATE TABLE "peer_state" (
    "kind" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "state" JSONB NOT NULL,
    CONSTRAINT "peer_state_pkey" PRIMARY KEY ("kind", "id")
);

CREATE TABLE "gateway_action" (
    "id" BIGSERIAL NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "ue" TEXT NOT NULL,
    "session" TEXT NOT NULL,
    "gateway" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "problem" TEXT,
    CONSTRAINT "gateway_action_pkey" PRIMARY KEY ("id")
);
CREATE INDEX "gateway_action_at_idx" ON "gateway_action"("at");
CREATE INDEX "gateway_action_ue_id_idx" ON "gateway_action"("ue", "id");
