CREATE TABLE "feed" (
    "name" TEXT NOT NULL,
    "settings" JSONB NOT NULL,
    "secret" TEXT,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "progress" JSONB NOT NULL,

    CONSTRAINT "feed_pkey" PRIMARY KEY ("name")
);
