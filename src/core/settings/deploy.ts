import { asList, asText, asUrl, setting } from './define.js';
import { absolutePath } from './general.js';

export const DEPLOY_SETTINGS = {
  s3Url: setting({
    name: 'BADGESMITH_S3_URL',
    title: 'S3 bucket',
    description:
      'An S3-compatible bucket for metadata and media, such as https://ACCOUNT.r2.cloudflarestorage.com/BUCKET. Default: none, and metadata goes inline.',
    read: asUrl,
  }),
  s3PublicUrl: setting({
    name: 'BADGESMITH_S3_PUBLIC_URL',
    title: 'S3 public address',
    description: 'Where anyone can read that bucket. It goes on the chain. Default: the address of the bucket.',
    read: asUrl,
  }),
  s3Region: setting({
    name: 'BADGESMITH_S3_REGION',
    title: 'S3 region',
    description: "The bucket's region. Default: read from its address, else us-east-1.",
    read: asText,
  }),
  s3AccessKeyId: setting({
    name: 'BADGESMITH_S3_ACCESS_KEY_ID',
    title: 'S3 access key id',
    description: 'Of a key that may read and write the bucket.',
    read: asText,
  }),
  s3SecretAccessKey: setting({
    name: 'BADGESMITH_S3_SECRET_ACCESS_KEY',
    title: 'S3 secret key',
    description: 'The secret of that key.',
    secret: true,
    read: asText,
  }),
  ipfsUrl: setting({
    name: 'BADGESMITH_IPFS_URL',
    title: 'IPFS RPC',
    description:
      'A Kubo RPC API, such as http://127.0.0.1:5001. finalize_metadata publishes there, and so does deploy when there is no bucket.',
    read: asUrl,
  }),
  ipfsToken: setting({
    name: 'BADGESMITH_IPFS_TOKEN',
    title: 'IPFS token',
    description: 'A bearer token for that API, or user:password.',
    secret: true,
    read: asText,
  }),
  keyringKeys: setting({
    name: 'BADGESMITH_KEYRING_KEYS',
    title: 'Keyring keys for tools',
    description:
      'Names of bitbadgeschaind keys with which the deploy tool may sign. The spending guard does not cover them. Default: none, and the tool only prints the command.',
    read: asList,
  }),
  configDir: setting({
    name: 'BITBADGES_CONFIG_DIR',
    title: 'Burner folder',
    description: "Burners' recovery files go in burners/ under this folder. Default: the data folder.",
    read: (text) => text && absolutePath(text),
  }),
};
