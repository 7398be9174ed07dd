package numeric

// Resized returns a slice of the given length, in the memory of s if that is enough. It keeps no content.
func Resized[T any](s []T, length int) []T {
	if length > cap(s) {
		return make([]T, length, length+length/4)
	}
	return s[:length]
}
