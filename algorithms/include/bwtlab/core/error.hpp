#pragma once

#include <stdexcept>

namespace bwtlab {

/// Every failure but a lack of memory, which is std::bad_alloc. The message is fit to show a user.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A file could not be opened, read or written, or is malformed. The message names the file.
class FileError : public Error {
 public:
  using Error::Error;
};

/// The data is not what the job needs, such as a string that is no BWT.
class InvalidInput : public Error {
 public:
  using Error::Error;
};

/// The input is valid, but this implementation or this integer width cannot hold it.
class Unsupported : public Error {
 public:
  using Error::Error;
};

/// A cap on memory cannot be kept.
class TooLittleMemory : public Unsupported {
 public:
  using Unsupported::Unsupported;
};

/// The request itself is wrong, whatever the data: an unknown name, a value out of range.
class InvalidArgument : public Error {
 public:
  using Error::Error;
};

}  // namespace bwtlab
