CREATE TABLE "capture" (
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "author" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "settings" JSONB NOT NULL,
    "facts" JSONB NOT NULL,
    "totals" JSONB NOT NULL,
    CONSTRAINT "capture_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "capture_ue" (
    "capture_id" TEXT NOT NULL,
    "place" INTEGER NOT NULL,
    "summary" JSONB NOT NULL,
    "detail" JSONB NOT NULL,
    CONSTRAINT "capture_ue_pkey" PRIMARY KEY ("capture_id", "place"),
    CONSTRAINT "capture_ue_capture_id_fkey" FOREIGN KEY ("capture_id") REFERENCES "capture"("id") ON DELETE CASCADE ON UPDATE CASCADE
);
