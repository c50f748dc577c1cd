--- Files and the standard streams. Text is UTF-8.
module System.IO
  ( Handle, IOMode(..), SeekMode(..), stdin, stdout, stderr
  , openFile, hClose, withFile, hFlush, hSeek
  , hIsEOF, isEOF, hWaitForInput, hWaitForInputs, hReady
  , hGetChar, hGetLine, hGetContents, getContents
  , hPutChar, hPutStr, hPutStrLn, hPrint
  , hIsReadable, hIsWritable, hIsTerminalDevice
  ) where

--- An open file or stream, by its number in the machine's table.
data Handle = Handle Int

instance Eq Handle where
  Handle m == Handle n = m == n

data IOMode = ReadMode | WriteMode | AppendMode

--- What an offset counts from: the start, the present place, or the end.
data SeekMode = AbsoluteSeek | RelativeSeek | SeekFromEnd

stdin, stdout, stderr :: Handle
stdin  = Handle 0
stdout = Handle 1
stderr = Handle 2

number :: Handle -> Int
number handle = case handle of
  Handle n -> n

openFile :: String -> IOMode -> IO Handle
openFile path mode = fmap Handle ((prim_openFile $## path) $# code)
 where
  code = case mode of
    ReadMode   -> 0
    WriteMode  -> 1
    AppendMode -> 2

--- Closing a handle again does nothing.
hClose :: Handle -> IO ()
hClose handle = prim_hClose $# number handle

--- Opens a file for an action, and closes it also if that raises an error.
withFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode action = do
  handle <- openFile path mode
  result <- action handle `catch` \e -> hClose handle >> ioError e
  hClose handle
  return result

hFlush :: Handle -> IO ()
hFlush handle = prim_hFlush $# number handle

--- Moves to an offset in bytes.
hSeek :: Handle -> SeekMode -> Int -> IO ()
hSeek handle mode offset = ((prim_hSeek $# number handle) $# whence) $# offset
 where
  whence = case mode of
    AbsoluteSeek -> 0
    RelativeSeek -> 1
    SeekFromEnd  -> 2

hIsEOF :: Handle -> IO Bool
hIsEOF handle = prim_hIsEOF $# number handle

isEOF :: IO Bool
isEOF = hIsEOF stdin

--- Whether input arrives within so many milliseconds; a negative number waits for ever.
hWaitForInput :: Handle -> Int -> IO Bool
hWaitForInput handle timeout = fmap (>= 0) (hWaitForInputs [handle] timeout)

--- The index of a handle on which input arrives in time, or -1.
hWaitForInputs :: [Handle] -> Int -> IO Int
hWaitForInputs handles timeout = (prim_hWaitForInputs $## map number handles) $# timeout

--- Whether input is there now.
hReady :: Handle -> IO Bool
hReady handle = hWaitForInput handle 0

--- An error at the end of the input.
hGetChar :: Handle -> IO Char
hGetChar handle = prim_hGetChar $# number handle

--- A line without its line feed; an error at the end of the input.
hGetLine :: Handle -> IO String
hGetLine handle = prim_hGetLine $# number handle

--- Reads to the end, and closes the handle.
hGetContents :: Handle -> IO String
hGetContents handle = prim_hGetContents $# number handle

getContents :: IO String
getContents = hGetContents stdin

hPutChar :: Handle -> Char -> IO ()
hPutChar handle c = hPutStr handle [c]

hPutStr, hPutStrLn :: Handle -> String -> IO ()
hPutStr handle text   = (prim_hPutStr $# number handle) text
hPutStrLn handle text = hPutStr handle text >> hPutStr handle "\n"

hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

hIsReadable, hIsWritable, hIsTerminalDevice :: Handle -> IO Bool
hIsReadable handle       = prim_hIsReadable $# number handle
hIsWritable handle       = prim_hIsWritable $# number handle
hIsTerminalDevice handle = prim_hIsTerminalDevice $# number handle

prim_openFile :: String -> Int -> IO Int
prim_openFile external

prim_hClose, prim_hFlush :: Int -> IO ()
prim_hClose, prim_hFlush external

prim_hSeek :: Int -> Int -> Int -> IO ()
prim_hSeek external

prim_hIsEOF, prim_hIsReadable, prim_hIsWritable, prim_hIsTerminalDevice :: Int -> IO Bool
prim_hIsEOF, prim_hIsReadable, prim_hIsWritable, prim_hIsTerminalDevice external

prim_hWaitForInputs :: [Int] -> Int -> IO Int
prim_hWaitForInputs external

prim_hGetChar :: Int -> IO Char
prim_hGetChar external

prim_hGetLine, prim_hGetContents :: Int -> IO String
prim_hGetLine, prim_hGetContents external

prim_hPutStr :: Int -> String -> IO ()
prim_hPutStr external
