namespace FlexMissing.Core
