package cloud

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"

	"github.com/aws/aws-sdk-go-v2/service/s3/types"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/feature/s3/transfermanager"
	"github.com/aws/aws-sdk-go-v2/service/s3"
)

type amazon struct{ client *s3.Client }

// newS3 takes its region, endpoint and credentials from where the AWS command does.
func newS3() (service, error) {
	settings, err := config.LoadDefaultConfig(context.Background())
	if err != nil {
		return nil, err
	}
	return amazon{s3.NewFromConfig(settings, func(o *s3.Options) { o.DisableLogOutputChecksumValidationSkipped = true })}, nil
}

func (a amazon) list(ctx context.Context, prefix place) iter.Seq2[listed, error] {
	return func(yield func(listed, error) bool) {
		for pages := s3.NewListObjectsV2Paginator(a.client, &s3.ListObjectsV2Input{Bucket: &prefix.bucket, Prefix: &prefix.key}); pages.HasMorePages(); {
			page, err := pages.NextPage(ctx)
			if err != nil {
				yield(listed{}, err)
				return
			}
			for _, object := range page.Contents {
				if !yield(listed{aws.ToString(object.Key), version{aws.ToString(object.ETag), aws.ToInt64(object.Size)}}, nil) {
					return
				}
			}
		}
	}
}

func (a amazon) stat(ctx context.Context, object place) (version, error) {
	head, err := a.client.HeadObject(ctx, &s3.HeadObjectInput{Bucket: &object.bucket, Key: &object.key})
	if err != nil {
		return version{}, s3Error(err)
	}
	return version{aws.ToString(head.ETag), aws.ToInt64(head.ContentLength)}, nil
}

func s3Error(err error) error {
	_, noKey := errors.AsType[*types.NoSuchKey](err)
	if _, notFound := errors.AsType[*types.NotFound](err); noKey || notFound {
		return fs.ErrNotExist
	}
	return err
}

func (a amazon) read(ctx context.Context, object place, of version, part span) (io.ReadCloser, version, error) {
	request := &s3.GetObjectInput{Bucket: &object.bucket, Key: &object.key}
	if part != (span{}) {
		request.Range = new(fmt.Sprintf("bytes=%d-%d", part.offset, part.offset+part.length-1))
	}
	got, err := a.client.GetObject(ctx, request)
	if err != nil {
		return nil, version{}, s3Error(err)
	}
	// Not every store that speaks S3 heeds If-Match, but each gives the tag.
	switch tag := aws.ToString(got.ETag); {
	case of != version{} && tag != of.tag:
		err = errReplaced
	case got.ContentLength == nil || part != span{} && *got.ContentLength != part.length:
		err = errWrongLength
	default:
		return got.Body, version{tag, *got.ContentLength}, nil
	}
	_ = got.Body.Close()
	return nil, version{}, err
}

func (a amazon) write(ctx context.Context, object place, content *os.File) error {
	_, err := transfermanager.New(a.client).UploadObject(ctx, &transfermanager.UploadObjectInput{Bucket: &object.bucket, Key: &object.key, Body: content})
	return err
}

func (a amazon) remove(ctx context.Context, object place) error {
	_, err := a.client.DeleteObject(ctx, &s3.DeleteObjectInput{Bucket: &object.bucket, Key: &object.key})
	return err
}
