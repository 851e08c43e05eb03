// Package parquet reads and writes the structure of Parquet files: footers,
// schemas, column chunks and pages. It knows nothing of positions or of text.
//
// The encodings and codecs are those of libraries. What surrounds them is here,
// so that footers are edited without loss, pages are decoded in parallel, and
// every stated size is checked before a library allocates for it.
package parquet

// The numbers of the fields of each Thrift struct, as parquet.thrift has them.
const (
	fileVersion      = 1
	fileSchema       = 2
	fileRows         = 3
	fileRowGroups    = 4
	fileKeyValues    = 5
	fileCreatedBy    = 6
	fileColumnOrders = 7
	fileEncryption   = 8

	pairKey   = 1
	pairValue = 2

	elementType       = 1
	elementWidth      = 2
	elementRepetition = 3
	elementName       = 4
	elementChildren   = 5
	elementConverted  = 6
	elementScale      = 7
	elementPrecision  = 8
	elementLogical    = 10

	groupChunks          = 1
	groupBytes           = 2
	groupRows            = 3
	groupSorting         = 4
	groupOffset          = 5
	groupCompressedBytes = 6
	groupOrdinal         = 7

	chunkPath              = 1
	chunkOffset            = 2
	chunkMeta              = 3
	chunkOffsetIndexOffset = 4
	chunkOffsetIndexLength = 5
	chunkColumnIndexOffset = 6
	chunkColumnIndexLength = 7
	chunkEncryption        = 8

	metaType             = 1
	metaEncodings        = 2
	metaPath             = 3
	metaCodec            = 4
	metaEntries          = 5
	metaBytes            = 6
	metaCompressedBytes  = 7
	metaDataOffset       = 9
	metaIndexPageOffset  = 10
	metaDictionaryOffset = 11
	metaStatistics       = 12
	metaBloomOffset      = 14
	metaBloomLength      = 15
	metaGeospatial       = 17

	statisticsNulls = 3
	statisticsMax   = 5
	statisticsMin   = 6

	geospatialTypes = 2
	bloomBytes      = 1

	pageType            = 1
	pageBytes           = 2
	pageCompressedBytes = 3
	pageChecksum        = 4
	pageData            = 5
	pageDictionary      = 7
	pageDataV2          = 8

	// Of the header of a data page, and the first two of that of a dictionary.
	dataEntries     = 1
	dataEncoding    = 2
	dataDefEncoding = 3
	dataRepEncoding = 4

	dataV2Encoding     = 4
	dataV2DefBytes     = 5
	dataV2RepBytes     = 6
	dataV2IsCompressed = 7

	offsetIndexPages = 1
	locationOffset   = 1
	locationBytes    = 2
	locationFirstRow = 3

	columnIndexNullPages = 1
	columnIndexMins      = 2
	columnIndexMaxes     = 3
	columnIndexOrder     = 4
	columnIndexNulls     = 5

	orderOfType = 1
)

// The members of the union LogicalType.
const (
	logicalString    = 1
	logicalMap       = 2
	logicalList      = 3
	logicalEnum      = 4
	logicalDecimal   = 5
	logicalDate      = 6
	logicalTime      = 7
	logicalTimestamp = 8
	logicalInteger   = 10
	logicalNull      = 11
	logicalJSON      = 12
	logicalUUID      = 14
	logicalFloat16   = 15
	logicalGeometry  = 17
	logicalGeography = 18

	decimalScale     = 1
	decimalPrecision = 2
	timeIsUTC        = 1
	timeUnit         = 2
	integerBits      = 1
	integerIsSigned  = 2
	geometryCRS      = 1

	unitMillis = 1
	unitMicros = 2
	unitNanos  = 3
)
