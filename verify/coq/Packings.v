(* Counts stand for lists of items, and every counter program is a valid algorithm. *)
From Coq Require Import Lia.
From Gridbound Require Import Definitions Greedy Program.

Lemma some_below (P : nat -> Prop) : (forall i, P i \/ ~ P i) ->
  forall k, (exists i, (i < k)%nat /\ P i) \/ forall i, (i < k)%nat -> ~ P i.
Proof.
  intros Hdec. induction k as [|k [(i & ? & ?)|IH]]; [right; lia|left; exists i; auto|].
  destruct (Hdec k); [left; exists k; auto|right]. intros i Hi. destruct (Nat.eq_dec i k) as [->|]; [auto|apply IH; lia].
Qed.

Lemma best_spec score n : (best score n < Nat.max 1 n)%nat /\ forall j, (j < n)%nat -> score j <= score (best score n).
Proof.
  induction n as [|n [Hlt IH]]; cbn [best]; [split; intros; lia|].
  destruct (Z.ltb_spec (score (best score n)) (score n)); (split; [lia|]); intros j Hj;
    (destruct (Nat.eq_dec j n) as [->|]; [lia|]); specialize (IH j); lia.
Qed.

Section Packings.
  Context {sizes : list Z} (Hpositive : forall i, 0 < size_of sizes i).
  Local Notation kinds := (length sizes).
  Local Notation size_of := (size_of sizes).
  Local Notation volume := (volume sizes).
  Local Notation items_of := (items_of sizes).
  Local Notation copies := (copies sizes).

  Lemma volume_le k f g : (forall i, (i < k)%nat -> f i <= g i) -> volume k f <= volume k g.
  Proof.
    induction k as [|k IH]; intros H; cbn [Program.volume]; [lia|].
    specialize (IH ltac:(auto)). specialize (H k ltac:(lia)). pose proof (Hpositive k). nia.
  Qed.

  Lemma volume_ext k f g : (forall i, (i < k)%nat -> f i = g i) -> volume k f = volume k g.
  Proof. intros H. apply Z.le_antisymm; apply volume_le; intros i Hi; rewrite (H i Hi); lia. Qed.

  Lemma volume_zero k f : (forall i, (i < k)%nat -> f i = 0) -> volume k f = 0.
  Proof. induction k as [|k IH]; intros H; cbn [Program.volume]; [lia|]. rewrite IH, H; auto. Qed.

  Lemma volume_minus k f g : volume k (fun i => f i - g i) = volume k f - volume k g.
  Proof. induction k; cbn [Program.volume]; lia. Qed.

  Lemma volume_nonnegative k f : (forall i, 0 <= f i) -> 0 <= volume k f.
  Proof. intros H. rewrite <- (volume_zero k (fun _ => 0)) by auto. now apply volume_le. Qed.

  Lemma volume_part k f i : (forall i, 0 <= f i) -> (i < k)%nat -> f i * size_of i <= volume k f.
  Proof.
    intros H. induction k as [|k IH]; intros Hi; [lia|]. cbn [Program.volume]. pose proof (volume_nonnegative k f H).
    destruct (Nat.eq_dec i k) as [->|]; [lia|]. specialize (IH ltac:(lia)). specialize (H k). pose proof (Hpositive k). nia.
  Qed.

  Lemma volume_positive k f : (forall i, 0 <= f i) -> 0 < volume k f -> exists i, (i < k)%nat /\ 0 < f i.
  Proof.
    intros H Hvolume. destruct (some_below (fun i => 0 < f i) ltac:(cbn; lia) k) as [|Hnone]; [assumption|].
    rewrite volume_zero in Hvolume; [lia|]. intros i Hi. specialize (Hnone i Hi). specialize (H i). lia.
  Qed.

  Lemma top_up_spec left cut : (forall i, 0 <= cut i <= left i) -> forall k space, volume k cut <= space ->
    let packed := top_up sizes left cut k space in
    volume k packed <= space /\ forall i,
      ((k <= i)%nat -> packed i = 0) /\
      ((i < k)%nat -> cut i <= packed i <= left i /\ (packed i < left i -> space < volume k packed + size_of i)).
  Proof.
    intros Hcut. induction k as [|k IH]; intros space Hspace; cbn [top_up Program.volume] in *; [split; intros; lia|].
    set (n := Z.min (left k) _). rewrite Nat.eqb_refl.
    assert (cut k <= n <= left k /\ volume k cut <= space - n * size_of k /\
            (n < left k -> space - n * size_of k < volume k cut + size_of k)) as (Hn & Hroom & Hfull).
    { pose proof (Hpositive k). specialize (Hcut k). pose proof (Z.div_mod (space - volume k cut) (size_of k)).
      pose proof (Z.mod_pos_bound (space - volume k cut) (size_of k)). subst n.
      set (most := _ / _) in *. assert (cut k <= most) by nia. nia. }
    destruct (IH _ Hroom) as (Hfits & Heach). set (smaller := top_up _ _ _ k _) in *.
    rewrite (volume_ext k _ smaller) by (intros i Hi; destruct (Nat.eqb_spec i k); lia).
    assert (volume k cut <= volume k smaller) by (apply volume_le; intros i Hi; now apply Heach).
    split; [lia|]. intros i. specialize (Heach i). destruct (Nat.eqb_spec i k) as [->|]; lia.
  Qed.

  (* The items fit the bin, and no other item that is left does. *)
  Definition fills (left packed : nat -> Z) (bin : Z) : Prop :=
    volume kinds packed <= bin /\ forall i, 0 <= packed i <= left i /\ ((kinds <= i)%nat -> packed i = 0) /\
      ((i < kinds)%nat -> packed i < left i -> bin < volume kinds packed + size_of i).

  Lemma packing_fills left wished bin : (forall i, 0 <= left i) -> 0 <= bin -> fills left (packing sizes left wished bin) bin.
  Proof.
    intros Hleft Hbin. unfold packing. set (cut := if _ <=? bin then _ else _).
    assert ((forall i, 0 <= cut i <= left i) /\ volume kinds cut <= bin) as (Hcut & Hfits).
    { subst cut. destruct (Z.leb_spec (volume kinds (fun kind => Z.max 0 (Z.min (nth kind wished 0) (left kind)))) bin);
        (split; [intros i; specialize (Hleft i); lia|]); [lia|now rewrite volume_zero]. }
    destruct (top_up_spec left cut Hcut kinds bin Hfits) as (? & Heach). split; [assumption|].
    intros i. specialize (Heach i). specialize (Hcut i). lia.
  Qed.

  Lemma fills_something left packed bin : fills left packed bin ->
    0 < volume kinds packed <-> exists i, (i < kinds)%nat /\ 0 < left i /\ size_of i <= bin.
  Proof.
    intros (Hfits & Heach). assert (H0 : forall i, 0 <= packed i) by (intros; apply Heach). split.
    - intros H. destruct (volume_positive _ _ H0 H) as (i & Hi & ?). exists i.
      pose proof (volume_part _ _ i H0 Hi). specialize (Heach i). pose proof (Hpositive i). nia.
    - intros (i & Hi & ? & ?). pose proof (volume_part _ _ i H0 Hi). specialize (Heach i). pose proof (Hpositive i). nia.
  Qed.

  Lemma fills_nothing left packed bin : fills left packed bin -> volume kinds packed <= 0 -> forall i, packed i = 0.
  Proof.
    intros (_ & Heach) Hempty i. destruct (Nat.lt_ge_cases i kinds) as [Hi|]; [|now apply Heach].
    pose proof (volume_part kinds packed i ltac:(apply Heach) Hi). specialize (Heach i). pose proof (Hpositive i). nia.
  Qed.

  Lemma top_up_agrees left cut expected : (forall i, cut i <= expected i) -> forall k space, volume k expected <= space ->
    (forall j, (j < k)%nat -> left j <= expected j \/ space + volume j expected < volume j cut + size_of j + volume k expected) ->
    (forall i, (i < k)%nat -> top_up sizes left cut k space i = expected i) \/
    exists i, (i < k)%nat /\ left i < expected i /\ top_up sizes left cut k space i = left i.
  Proof.
    intros Hcut. induction k as [|k IH]; intros space Hfits Hfull; [left; lia|]. cbn [top_up Program.volume] in *.
    set (n := Z.min (left k) _).
    assert (n = expected k \/ n = left k /\ left k < expected k) as [Hn|Hn].
    { pose proof (Hpositive k). specialize (Hfull k ltac:(lia)). pose proof (volume_le k _ _ (fun i _ => Hcut i)).
      pose proof (Z.div_mod (space - volume k cut) (size_of k)). pose proof (Z.mod_pos_bound (space - volume k cut) (size_of k)).
      subst n. set (most := _ / _) in *. assert (expected k <= most) by nia.
      destruct Hfull; [lia|]. assert (most <= expected k) by nia. lia. }
    - rewrite Hn. destruct (IH (space - expected k * size_of k)) as [Hsame|(i & Hi & Hshort)]; [lia| | |].
      + intros j Hj. specialize (Hfull j). lia.
      + left. intros i Hi. destruct (Nat.eqb_spec i k) as [->|]; [reflexivity|apply Hsame; lia].
      + right. exists i. destruct (Nat.eqb_spec i k); lia.
    - right. exists k. rewrite Nat.eqb_refl. lia.
  Qed.

  (* The program packs what was expected, or the last items of a size of which it has too few. *)
  Lemma packing_agrees left wished expected bin : (forall i, 0 <= left i) -> (forall i, 0 <= expected i) ->
    volume kinds (fun i => Z.max 0 (nth i wished 0)) <= bin -> volume kinds expected <= bin ->
    (forall j, (j < kinds)%nat -> left j <= expected j \/ nth j wished 0 <= expected j /\
       bin + volume j expected < volume j (fun i => Z.min (nth i wished 0) (expected i)) + size_of j + volume kinds expected) ->
    (forall i, (i < kinds)%nat -> packing sizes left wished bin i = expected i) \/
    exists i, (i < kinds)%nat /\ left i < expected i /\ packing sizes left wished bin i = left i.
  Proof.
    intros Hleft Hexpected Hwish Hfits Hfull. unfold packing. set (cut := fun kind => Z.max 0 (Z.min _ _)).
    assert (Hroom : volume kinds cut <= bin) by (etransitivity; [|exact Hwish]; apply volume_le; unfold cut; lia).
    destruct (Z.leb_spec (volume kinds cut) bin); [|lia].
    destruct (top_up_spec left cut) with (k := kinds) (space := bin) as (_ & Heach); [|exact Hroom|].
    { intros i. specialize (Hleft i). unfold cut. lia. }
    destruct (some_below (fun i => left i < expected i /\ left i <= nth i wished 0) ltac:(cbn; lia) kinds) as [(i & Hi & ?)|Hnone].
    { right. exists i. specialize (Heach i). assert (left i <= cut i) by (unfold cut; lia). lia. }
    set (cut' := fun i => Z.min (cut i) (expected i)).
    assert (Hsame : forall i, (i < kinds)%nat -> cut i = cut' i).
    { intros i Hi. specialize (Hfull i Hi). specialize (Hexpected i). unfold cut', cut. lia. }
    replace (top_up sizes left cut kinds bin) with (top_up sizes left cut' kinds bin).
    2: { clear - Hsame Hpositive. revert bin Hsame. induction kinds as [|k IH]; intros bin Hsame; [reflexivity|].
         cbn [top_up]. rewrite (volume_ext k cut cut'), IH by auto. reflexivity. }
    apply top_up_agrees; [unfold cut'; lia|exact Hfits|]. intros j Hj. destruct (Hfull j Hj) as [|[_ Hover]]; [auto|right].
    enough (volume j (fun i => Z.min (nth i wished 0) (expected i)) <= volume j cut') by lia.
    apply volume_le. intros i Hi. specialize (Hnone i ltac:(lia)). unfold cut', cut. lia.
  Qed.

  Lemma sum_items k f : (forall i, 0 <= f i) -> sum (items_of k f) = volume k f.
  Proof.
    intros H. rewrite <- (map_id (items_of k f)). fold (worth (fun x => x) (items_of k f)).
    induction k as [|k IH]; [reflexivity|]. cbn [Program.items_of Program.volume]. now rewrite worth_app, worth_repeat, IH, Z2Nat.id.
  Qed.

  Lemma in_items k f x : In x (items_of k f) -> exists i, (i < k)%nat /\ x = size_of i /\ 0 < f i.
  Proof.
    induction k as [|k IH]; [contradiction|]. cbn [Program.items_of]. intros [H|H]%in_app_or.
    - exists k. pose proof (repeat_spec _ _ _ H). destruct (Z.to_nat (f k)) eqn:E; [contradiction|lia].
    - destruct (IH H) as (i & ?). exists i. lia.
  Qed.

  Lemma items_split k f packed : (forall i, 0 <= packed i <= f i) ->
    Permutation (items_of k f) (items_of k packed ++ items_of k (fun i => f i - packed i)).
  Proof.
    intros H. induction k as [|k IH]; [constructor|]. cbn [Program.items_of]. specialize (H k).
    replace (Z.to_nat (f k)) with (Z.to_nat (packed k) + Z.to_nat (f k - packed k))%nat by lia.
    rewrite repeat_app, IH, <- !app_assoc. apply Permutation_app_head, Permutation_app_swap_app.
  Qed.

  Lemma copies_nonnegative items i : 0 <= copies items i.
  Proof. unfold Program.copies. destruct (Nat.ltb _ _); lia. Qed.

  Hypothesis Hdistinct : NoDup sizes.

  Lemma items_of_copies items : incl items sizes -> Permutation items (items_of kinds (copies items)).
  Proof.
    intros Hin. apply (Permutation_count_occ Z.eq_dec). intros x. destruct (in_dec Z.eq_dec x sizes) as [Hx|Hx].
    - destruct (In_nth _ _ 1 Hx) as (j & Hj & <-). fold (size_of j).
      enough (G : forall k, (k <= kinds)%nat -> count_occ Z.eq_dec (items_of k (copies items)) (size_of j) =
                                                if Nat.ltb j k then count_occ Z.eq_dec items (size_of j) else O).
      { rewrite G by lia. destruct (Nat.ltb_spec j kinds); lia. }
      induction k as [|k IH]; intros Hk; [reflexivity|]. cbn [Program.items_of]. rewrite count_occ_app, IH by lia.
      unfold Program.copies. destruct (Nat.ltb_spec k kinds); [|lia]. destruct (Nat.eq_dec j k) as [->|Hne].
      + rewrite count_occ_repeat_eq by reflexivity. destruct (Nat.ltb_spec k k), (Nat.ltb_spec k (S k)); lia.
      + rewrite count_occ_repeat_neq; [destruct (Nat.ltb_spec j k), (Nat.ltb_spec j (S k)); lia|].
        intros E. apply Hne. now apply (proj1 (NoDup_nth sizes 1) Hdistinct).
    - rewrite !(proj1 (count_occ_not_In _ _ _)); auto.
      intros (i & Hi & -> & _)%in_items. now apply Hx, nth_In.
  Qed.

  Lemma sum_copies items : incl items sizes -> sum items = volume kinds (copies items).
  Proof.
    intros H%items_of_copies%(worth_perm (fun x => x)). unfold worth in H. rewrite !map_id in H.
    rewrite H. apply sum_items, copies_nonnegative.
  Qed.

  Lemma thrifty_fills items bin packed rest : incl items sizes -> thrifty items bin packed rest ->
    incl packed sizes /\ incl rest sizes /\ fills (copies items) (copies packed) bin /\
    forall i, copies rest i = copies items i - copies packed i.
  Proof.
    intros Hin (P & Hfits & Hfull).
    assert (incl packed sizes /\ incl rest sizes) as (Hpacked & Hrest) by (split; intros x Hx; apply Hin; rewrite P; auto with datatypes).
    assert (E : forall i, copies rest i = copies items i - copies packed i).
    { intros i. unfold Program.copies. rewrite (proj1 (Permutation_count_occ Z.eq_dec _ _) P), count_occ_app. destruct (Nat.ltb _ _); lia. }
    do 2 (split; [assumption|]). split; [|exact E]. unfold fills. rewrite <- sum_copies by assumption. split; [assumption|].
    intros i. specialize (E i). pose proof (copies_nonnegative rest i). pose proof (copies_nonnegative packed i).
    split; [lia|]. unfold Program.copies in *. destruct (Nat.ltb_spec i kinds); split; try lia.
    intros _ ?. rewrite Forall_forall in Hfull. apply Hfull, (count_occ_In Z.eq_dec). lia.
  Qed.

  Variables (S : Z) (rules : list rule).

  Lemma answer_fills now bin : (forall i, 0 <= snd now (Left i)) -> 0 <= bin ->
    fills (fun i => snd now (Left i)) (fst (answer S sizes rules now bin)) bin.
  Proof. apply packing_fills. Qed.

  Lemma after_snoc items before bin :
    after S sizes rules items (before ++ [bin]) = snd (answer S sizes rules (after S sizes rules items before) bin).
  Proof. unfold after. now rewrite fold_left_app. Qed.

  Theorem program_is_valid P : item_sizes P = sizes -> valid P (algorithm_of S sizes rules).
  Proof.
    intros HP items bins [Hitems Hbins].
    enough (G : forall before left, (forall i, 0 <= snd (after S sizes rules items before) (Left i)) ->
                Permutation left (items_of kinds (fun i => snd (after S sizes rules items before) (Left i))) ->
                exists rest, packs left bins (run (algorithm_of S sizes rules) items before bins) rest).
    { apply G; [apply copies_nonnegative|]. apply items_of_copies. rewrite Forall_forall, HP in Hitems. intros x Hx. now apply Hitems. }
    induction Hbins as [|bin bins Hbin _ IH]; intros before left H0 Hleft; [eexists; constructor|].
    specialize (IH (before ++ [bin])). rewrite after_snoc in IH. cbn [run]. unfold algorithm_of at 1.
    set (now := after S sizes rules items before) in *. destruct (answer_fills now bin H0) as (Hfits & Heach); [lia|].
    set (packed := fst (answer S sizes rules now bin)) in *.
    destruct (IH (items_of kinds (fun i => snd now (Left i) - packed i))) as [rest Hrest]; [|reflexivity|].
    { intros i. apply Zle_minus_le_0, Heach. }
    exists rest. econstructor; [|exact Hrest]. unfold thrifty. rewrite sum_items by apply Heach. repeat split; [|assumption|].
    - rewrite Hleft. apply items_split, Heach.
    - apply Forall_forall. intros x (i & Hi & -> & ?)%in_items. specialize (Heach i). lia.
  Qed.
End Packings.
