CREATE TABLE "user_plane" (
    "id" TEXT NOT NULL,
    "state" JSONB NOT NULL,
    CONSTRAINT "user_plane_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "user_plane_core" (
    "id" INTEGER NOT NULL,
    "state" JSONB NOT NULL,
    CONSTRAINT "user_plane_core_pkey" PRIMARY KEY ("id")
);
