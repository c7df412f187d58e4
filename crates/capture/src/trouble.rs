//! What can go wrong with a camera, and what to do about it.

/// Why a camera gives no pictures. It displays as a short statement; [`remedy`](Self::remedy) has the advice.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Trouble {
    /// There is none.
    #[error("no camera was found")]
    NoCamera,
    /// There is none with this index or name.
    #[error("there is no camera \"{0}\"")]
    NoSuchCamera(String),
    /// The system does not let this program use it.
    #[error("there is no permission to use the camera")]
    NoPermission,
    /// Another program has it.
    #[error("the camera is busy")]
    Busy,
    /// It is there, but no frame comes.
    #[error("the camera has stalled and sends no pictures")]
    Stalled,
    /// It went away while in use.
    #[error("the camera was unplugged")]
    Unplugged,
    /// Frame after frame cannot be decoded.
    #[error("the camera sends corrupt pictures")]
    Corrupt,
    /// Some program left it at a rate such as 7.5 frames a second. Such a camera now films, so this is
    /// never reported.
    #[error("the camera was left at a fractional frame rate")]
    FractionalRate,
    /// It offers none of the [`Encoding`](crate::Encoding)s.
    #[error("the camera has no usable picture format")]
    NoFormat,
    /// Anything else, in the driver's words.
    #[error("the camera failed: {0}")]
    Other(String),
    /// On Linux, it is a bare sensor behind an Intel image processor (IPU), which only libcamera can drive.
    #[error("the camera is an Intel IPU camera, which programs cannot use directly")]
    NeedsRelay,
}

impl Trouble {
    /// Whether it lies in the kind of camera, so that trying again cannot help.
    pub fn is_permanent(&self) -> bool {
        matches!(self, Self::NoFormat | Self::NeedsRelay)
    }

    /// What the user can do, as a sentence or two.
    pub fn remedy(&self) -> &'static str {
        match self {
            Self::NoCamera => "Plug one in, and check its privacy switch or key.",
            Self::NoSuchCamera(_) => "Plug it in, or choose another: `guardbar cameras` lists them.",
            Self::NoPermission if cfg!(target_os = "macos") => {
                "Allow Guardbar, or your terminal, in System Settings > Privacy & Security > Camera."
            }
            Self::NoPermission if cfg!(windows) => {
                "Allow desktop apps in Settings > Privacy & security > Camera."
            }
            Self::NoPermission => {
                "Join the video group with `sudo usermod -aG video $USER`, then log in again."
            }
            Self::Busy => "Close the program that is using it, such as a video call or a browser tab.",
            Self::Unplugged => "Plug it back in.",
            Self::Corrupt => "Try another USB port, without a hub.",
            Self::FractionalRate => "Unplug it and plug it back in, or run `v4l2-ctl --set-parm=30`.",
            Self::NoFormat => "Choose a camera that sends YUYV, UYVY, NV12, MJPEG, RGB or grey.",
            Self::NeedsRelay => "Start Guardbar with `libcamerify guardbar`, or install v4l2-relayd.",
            Self::Stalled | Self::Other(_) => "Unplug it and plug it back in, or choose another camera.",
        }
    }
}
