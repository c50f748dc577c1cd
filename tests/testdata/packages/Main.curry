-- Calls the externals of the public packages, which the other modules here declare. It runs in an
-- empty folder. Where a primitive wants a normal form, a literal is one.
import Control.Findall
import Control.Search.SearchTree.Unsafe
import Control.SearchTree
import Control.ValueSequence
import Data.Assoc
import Data.Global
import Data.List (isSuffixOf)
import Data.Time
import Debug.Profile
import Network.Socket
import ReadShowTerm
import System.Directory
import System.IO
import System.IO.BinaryFile
import System.IO.Unsafe (unsafePerformIO)
import System.IOExts
import System.Process

main :: IO ()
main = sequence_ [folders, commands, sockets, bytes, globals, profiling, terms, searches]

check :: Show a => String -> IO a -> IO ()
check name action = (action >>= say . show) `catch` \_ -> say "an error"
 where say text = putStrLn (name ++ ": " ++ text)

folders :: IO ()
folders = do
  prim_createDirectory "a"
  file <- openFile "a/é" WriteMode
  hPutStr file "four"
  check "exists" (sequence [test path | test <- [prim_doesFileExist, prim_doesDirectoryExist], path <- ["a", "a/é", "no"]])
  check "size of an open file" (prim_fileSize "a/é")
  hClose file
  check "is recent" (liftM2 (\(CTime a) (CTime b) -> abs (a - b) < 600) (prim_getModificationTime "a/é") getClockTime)
  check "size of nothing" (prim_fileSize "no")
  check "contents" (prim_getDirectoryContents "a")
  check "contents of a file" (prim_getDirectoryContents "a/é")
  check "create again" (prim_createDirectory "a")
  prim_createDirectory "b"
  check "remove a full folder" (prim_removeDirectory "a")
  check "remove a file as a folder" (prim_removeDirectory "a/é")
  check "remove a folder as a file" (prim_removeFile "b")
  check "rename a folder as a file" (prim_renameFile "b" "c")
  check "rename a file as a folder" (prim_renameDirectory "a/é" "c")
  check "rename" (prim_renameDirectory "a" "b" >> prim_renameFile "b/é" "b/f" >> readFile "b/f")
  check "remove" (prim_removeFile "b/f" >> prim_removeDirectory "b" >> prim_getDirectoryContents ".")
  check "change" (prim_createDirectory "inner" >> prim_setCurrentDirectory "inner" >> fmap ("/inner" `isSuffixOf`) getCurrentDirectory)

commands :: IO ()
commands = do
  file <- openFile "unflushed" WriteMode
  hPutStr file "between\n"
  putStrLn "before"
  check "system" (mapM (prim_system $##) ["cat unflushed", "exit 3", "kill -9 $$"])
  check "parent" (getPID >>= \pid -> prim_system $## "test $PPID = " ++ show pid)
  check "sleep" (prim_sleep 0 >> (prim_sleep $# (-1)))
  check "arguments" (prim_evalCmd "printf" ["%s|", "a b", "$HOME", "'; exit 1", ""] "")
  check "status" (prim_evalCmd "sh" ["-c", "cat >&2; exit 2"] "input")
  check "no such program" (prim_evalCmd "./missing" [] "")
  check "more than pipes hold" $ do
    (input, output, errors) <- prim_execCmd "head -c 70000 /dev/zero >&2; cat"
    hPutStr input (replicate 140000 'x') >> hClose input
    mapM (fmap length . hGetContents) [output, errors]
  check "dialogue" $ do
    both <- prim_connectToCmd "while read word; do echo $word$word; done"
    answers <- mapM (\word -> hPutStrLn both word >> hGetLine both) ["a", "bc"]
    hClose both >> return answers
  check "answer to unflushed text" $ do
    (input, output, _) <- prim_execCmd "cat"
    hPutStrLn input "echo" >> hGetLine output
  check "nobody listens" $ do
    (input, output, _) <- prim_execCmd "exec <&- >&-"
    hGetContents output >> hPutStr input "lost" >> hFlush input

sockets :: IO ()
sockets = do
  (port, server) <- listenOnFresh
  check "port in use" (prim_listenOn port >> return ())
  check "no client" (fmap (fmap fst) (prim_waitForSocketAccept server 0))
  client <- prim_connectToSocket "127.0.0.1" port
  (address, served) <- prim_socketAccept server
  check "client" (return address)
  check "nothing sent" (hReady served)
  check "request" (hPutStrLn client "ping" >> hFlush client >> hGetLine served)
  check "answer" (hPutStr served "pong" >> hClose served >> hGetContents client)
  _ <- prim_connectToSocket "127.0.0.1" port
  check "second client" (fmap (fmap fst) (prim_waitForSocketAccept server $# (-1)))
  check "closed" (prim_sClose server >> fmap fst (prim_socketAccept server))

bytes :: IO ()
bytes = do
  out <- prim_openBinaryFile "bytes" WriteMode
  mapM_ (prim_hPutByte out $#) [0, 195, 169, 255]
  check "no byte" (prim_hPutByte out 256)
  hClose out
  file <- prim_openBinaryFile "bytes" ReadMode
  check "bytes" (mapM (\_ -> prim_hGetByte file) "1234")
  check "past the end" (prim_hGetByte file)

names :: GlobalT [String]
names = prim_globalT "Main.names" (words "first value")

add :: String -> IO ()
add name = (prim_readGlobalT $# names) >>= \old -> (prim_writeGlobalT $# names) $## name : old

globals :: IO ()
globals = do
  add "main"
  check "searches" (return (allValues (unsafePerformIO (add ("left" ? "right")))))
  check "undone branch" (return (unsafePerformIO (add "failed") `seq` failed ? ()))
  check "global" (garbageCollect >> (prim_readGlobalT $# names))
  check "association" (prim_setAssoc "key" "value" >> mapM (prim_getAssoc $##) ["key", "Main.names"])

profiling :: IO ()
profiling = check "collects" $ do
  before <- garbageCollectorOff >> garbageCollectorOn >> getProcessInfos
  after <- garbageCollect >> getProcessInfos
  return (lookup GarbageCollections before < lookup GarbageCollections after)

data Shape = Dot | Shape :+ Shape | Box { width :: Float, label :: Name } | OnlyRead (Int, Char, ())

newtype Name = Name String

terms :: IO ()
terms = do
  putStrLn (prim_showTerm $## sample)
  putStrLn (prim_showQTerm $## sample)
  check "qualified" (return [prim_showTerm x | (x, "") <- prim_readsQTerm $## (prim_showQTerm $## sample)])
  mapM_ (\text -> print [(prim_showTerm x, rest) | (x, rest) <- prim_readsUnqualifiedTerm ["Main"] $## text])
    [ prim_showTerm $## sample, "{- c -} OnlyRead ( -1 , '\\'',()) é]", "Box 1e3 (Name \"\\x41\\SO\\&H\\  \\é\")"
    , "[99999999999999999999,-1]", "[NaN,-Infinity]", "Box 1.0", "Unknown", "[1,", "\"open", "'\\1114112'", "" ]
 where sample = [Just (Dot :+ Box (-0.5) (Name "a\"\1234\&5")), Nothing]

from :: Int -> Int
from n = n ? from (n + 1)

searches :: IO ()
searches = do
  print (take 2 (allValues (from 0)), oneValue (from 5), someValue (from 7), isFail (head ""), isFail [head ""], isFail (someValue (head "")))
  print (someSearchTree (('a' ? failed) ? 'b'))
  print (take 3 (vsToList ((failVS 0 |++| addVS 'a' emptyVS) |++| cycled)))
  print (let x, y free in rewriteAll ([x] ? (y =:= 'y' &> "") ? [y, x]) =:= ["a", "ba"] &> [x, y])
  print (let x free in rewriteSome (not x))
  print (let x free in rewriteAll (not x), let x free in map rewriteAll (reverse [not x]))
  print (let x, y free in case map (prim_lookupVarId $!) [x, y, x, 'a'] of [a, b, c, d] -> (a == c, a == b, d))
 where cycled = addVS 'b' emptyVS |++| cycled
