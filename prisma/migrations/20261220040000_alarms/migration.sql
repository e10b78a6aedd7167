CREATE TABLE "alarm" (
    "id" BIGINT NOT NULL,
    "kind" TEXT NOT NULL,
    "cell" TEXT,
    "rank" SMALLINT NOT NULL,
    "acknowledged" BOOLEAN NOT NULL,
    "shelved" BOOLEAN NOT NULL,
    "cleared_at" TIMESTAMPTZ(3),
    "detail" JSONB NOT NULL,
    CONSTRAINT "alarm_pkey" PRIMARY KEY ("id")
);
CREATE INDEX "alarm_cleared_at_idx" ON "alarm"("cleared_at");
CREATE INDEX "alarm_cell_cleared_at_idx" ON "alarm"("cell", "cleared_at");

CREATE TABLE "alarm_event" (
    "id" BIGINT NOT NULL,
    "uuid" UUID NOT NULL DEFAULT gen_random_uuid(),
    "alarm_id" BIGINT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "type" TEXT NOT NULL,
    "peak_rank" SMALLINT NOT NULL,
    "detail" JSONB NOT NULL,
    CONSTRAINT "alarm_event_pkey" PRIMARY KEY ("id"),
    CONSTRAINT "alarm_event_alarm_id_fkey" FOREIGN KEY ("alarm_id") REFERENCES "alarm"("id") ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX "alarm_event_alarm_id_id_idx" ON "alarm_event"("alarm_id", "id");
CREATE INDEX "alarm_event_at_idx" ON "alarm_event"("at");

CREATE TABLE "alarm_progress" (
    "id" INTEGER NOT NULL,
    "revision" INTEGER NOT NULL,
    "detail" JSONB NOT NULL,
    CONSTRAINT "alarm_progress_pkey" PRIMARY KEY ("id")
);
INSERT INTO "alarm_progress" VALUES (1, 0, '{"cellEvent": 0, "decision": 0, "alarm": 0, "alarmEvent": 0}');

CREATE TABLE "alarm_receiver" (
    "name" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "url" TEXT NOT NULL,
    "min_severity" TEXT NOT NULL,
    "secret" TEXT,
    "sent_up_to" BIGINT NOT NULL,
    "delivered_at" TIMESTAMPTZ(3),
    "failures" INTEGER NOT NULL DEFAULT 0,
    "failed_at" TIMESTAMPTZ(3),
    "last_error" TEXT,
    "abandoned" INTEGER NOT NULL DEFAULT 0,
    CONSTRAINT "alarm_receiver_pkey" PRIMARY KEY ("name")
);
