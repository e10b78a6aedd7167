process.env.NEXT_TELEMETRY_DISABLED = '1';

/** @type {import('next').NextConfig} */
const config = {
  poweredByHeader: false,
  devIndicators: false,
  // Next would otherwise write instruction files into the tree, and look for newer versions of itself.
  agentRules: false,
  experimental: { agentUpgrade: false },
  allowedDevOrigins: ['127.0.0.1'],
  // `npm test` checks the types, once, for the server and the console together.
  typescript: { ignoreBuildErrors: true },
  images: { unoptimized: true },
  // Otherwise a lockfile in some folder above this one is taken for the root of the project.
  outputFileTracingRoot: import.meta.dirname,
};

export default config;
