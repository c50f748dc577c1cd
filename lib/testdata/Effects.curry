-- Files, references, the environment, and the unsafe operations. It runs in an empty folder.
import Control.Search.Unsafe (allValues)
import Data.IORef
import System.CPUTime
import System.Environment
import System.IO
import System.IO.Unsafe
import Test.Prop

seeking :: PropIO
seeking = action `returns` "bdf"
 where
  action = writeFile "seek" "abcdef" >> withFile "seek" ReadMode (\h ->
    mapM (\(mode, n) -> hSeek h mode n >> hGetChar h) [(AbsoluteSeek, 1), (RelativeSeek, 1), (SeekFromEnd, -1)])

lastLineNeedsNoEnd :: PropIO
lastLineNeedsNoEnd = action `returns` (["λ", "b"], True)
 where
  action = writeFile "lines" "λ\nb" >> withFile "lines" ReadMode (\h ->
    liftM2 (,) (sequence [hGetLine h, hGetLine h]) (hIsEOF h))

readingPastTheEnd :: PropIO
readingPastTheEnd = toIOError (writeFile "empty" "" >> withFile "empty" ReadMode hGetChar)

closedHandle :: PropIO
closedHandle = toIOError (withFile "closed" WriteMode return >>= \h -> hPutStr h "late")

closesAfterAnError :: PropIO
closesAfterAnError = action `returns` "kept"
 where
  action = (withFile "kept" WriteMode (\h -> hPutStr h "kept" >> fail "stop") `catch` \_ -> return ()) >> readFile "kept"

laterWriteStays :: PropIO
laterWriteStays = mapM retry [id, \write -> mapM_ (return $!) (allValues (unsafePerformIO write))] `returns` ["new", "new"]
 where
  retry within = do
    within (writeFile "draft" ("a long draft" ++ error "stop")) `catch` \_ -> writeFile "draft" "new"
    readFile "draft"

writeSurvivesAnInnerError :: PropIO
writeSurvivesAnInnerError = (writeFile "outer" ('a' : unsafePerformIO inner) >> readFile "outer") `returns` "ab"
 where inner = (writeFile "inner" failed >> return "") `catch` \_ -> return "b"

longTextsComeBack :: PropIO
longTextsComeBack = (writeFile "long" text >> readFile "long" >>= (writeFile "copy" $!!) >> fmap (== text) (readFile "copy")) `returns` True
 where text = take 30001 (concat (repeat "aé€😀\n"))

fileIsReady :: PropIO
fileIsReady = action `returns` (True, False, 'x')
 where
  action = writeFile "ready" "x" >> withFile "ready" ReadMode (\h -> (,,) <$> hReady h <*> hIsTerminalDevice h <*> hGetChar h)

handlerSeesTheError :: PropIO
handlerSeesTheError = (ioError (userError "u") `catch` return) `returns` UserError "u"

referencesAreLazy :: PropIO
referencesAreLazy = action `returns` "ba"
 where action = newIORef failed >>= \r -> writeIORef r "a" >> modifyIORef r ('b' :) >> readIORef r

environment :: PropIO
environment = action `returns` ("é", "")
 where action = liftM2 (,) (setEnv "LIB_TEST" "é" >> getEnv "LIB_TEST") (unsetEnv "LIB_TEST" >> getEnv "LIB_TEST")

clocksGoForward :: PropIO
clocksGoForward = fmap and (mapM (\clock -> liftM2 (<=) clock clock) [getCPUTime, getElapsedTime]) `returns` True

data Tree = Leaf | Node Tree Int Char
  deriving (Eq, Ord, Show)

anyTermsCompare :: Tree -> Tree -> Prop
anyTermsCompare s t = compareAnyTerm s t -=- compare s t

anyTermsReadBack :: (Tree, [Float], Maybe String) -> Prop
anyTermsReadBack x = readAnyUnqualifiedTerm ["Effects"] (showAnyTerm x) -=- x

variables :: Prop
variables = (isVar x, identicalVar x x, identicalVar x y, isGround [x], showAnyTerm [x, y, x]) -=- (True, True, False, False, "[_a,_b,_a]")
 where
  x, y :: Bool
  x, y free

unevaluated :: Prop
unevaluated = (showAnyExpression $! (\n -> Just (n, length [1 .. n :: Int])) $! 3) -=- "Just (3,_)"
