using System;

namespace Onsetry.Core
{
    /// <summary>gRPC's status codes.</summary>
    public enum RpcStatus
    {
        Ok,
        Cancelled,
        Unknown,
        InvalidArgument,
        DeadlineExceeded,
        NotFound,
        AlreadyExists,
        PermissionDenied,
        ResourceExhausted,
        FailedPrecondition,
        Aborted,
        OutOfRange,
        Unimplemented,
        Internal,
        Unavailable,
        DataLoss,
        Unauthenticated,
    }

    /// <summary>A call failed. The message is for people, and usually says what to do.</summary>
    public sealed class RpcException : Exception
    {
        public RpcException(RpcStatus status, string message, Exception? cause = null)
            : base(message, cause)
        {
            Status = status;
        }

        public RpcStatus Status { get; }
    }
}
