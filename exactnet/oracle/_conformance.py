from ._backends import BackendMismatch as BackendMismatch
from ._backends import check_backend as check_backend
