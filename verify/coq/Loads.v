(* What the sizes, loads and moves of a program's checker mean at a large enough S. *)
From Coq Require Import Lia.
From Gridbound Require Import Definitions Greedy Checker Sizes Program Packings Facts Invariant.

(* What a bin costs for the checker: a * S for one near that, and else nearly its size. *)
Definition price (U K bin : Z) : Z := Z.max (U * ((bin + K) / U)) (bin - K).

Lemma price_near U K bin : 0 <= K -> 0 < U -> bin - K <= price U K bin <= bin + K.
Proof. intros. pose proof (Z.mul_div_le (bin + K) U). unfold price. lia. Qed.

Lemma price_between U K (lo hi : size) bin : 2 * K < U -> Z.abs (snd lo) <= K -> Z.abs (snd hi) <= K ->
  at_size U lo <= bin <= at_size U hi -> U * fst lo <= price U K bin <= U * fst hi.
Proof.
  unfold at_size, price. intros.
  assert (fst lo <= (bin + K) / U) by (apply Z.div_le_lower_bound; lia).
  assert ((bin + K) / U < fst hi + 1) by (apply Z.div_lt_upper_bound; lia). nia.
Qed.

Lemma plus_spec U k a b : at_size U (plus k a b) = k * at_size U a + at_size U b.
Proof. unfold at_size, plus. cbn [fst snd]. ring. Qed.

Lemma nothing_spec U : at_size U (0, 0) = 0.
Proof. reflexivity. Qed.

Definition real_sizes (X : setting) (U : Z) : list Z := map (at_size U) (sizes X).

Section Loads.
  Context {X : setting} {U : Z} (Hsuits : suits X U).
  Local Notation real := (real_sizes X U).
  Local Notation k := (length real).

  Lemma in_kinds i : In i (kinds X) <-> (i < k)%nat.
  Proof. unfold kinds, real_sizes. rewrite in_seq, map_length. lia. Qed.

  Lemma all_kinds test : forallb test (kinds X) = true -> forall i, (i < k)%nat -> test i = true.
  Proof. rewrite forallb_forall. intros H i Hi. now apply H, in_kinds. Qed.

  Lemma size_at_spec i : at_size U (size_at X i) = size_of real i.
  Proof. symmetry. exact (map_nth (at_size U) (sizes X) (0, 1) i). Qed.

  Lemma size_in_range i : (i < k)%nat -> 0 < size_of real i <= at_size U (highest X).
  Proof. unfold real_sizes at 1. rewrite map_length, <- size_at_spec. intros. now apply (size_spec Hsuits), nth_In. Qed.

  Lemma sizes_positive i : 0 < size_of real i.
  Proof. destruct (Nat.lt_ge_cases i k); [now apply size_in_range|]. unfold size_of. now rewrite nth_overflow. Qed.

  Lemma bulk_spec j counts : at_size U (bulk X j counts) = volume real j counts.
  Proof. induction j as [|j IH]; [reflexivity|]. cbn [bulk volume]. now rewrite plus_spec, size_at_spec, IH. Qed.

  Lemma whole_bulk_spec counts : at_size U (whole_bulk X counts) = volume real k counts.
  Proof. unfold whole_bulk. rewrite bulk_spec. unfold real_sizes. now rewrite map_length. Qed.

  Hypothesis Hsizes : sizes_ok X = true.

  Lemma sizes_ascend i j : (i < j < k)%nat -> size_of real i < size_of real j.
  Proof.
    intros H. pose proof (all_kinds _ Hsizes j ltac:(lia)) as [_ E]%andb_prop. rewrite forallb_forall in E.
    rewrite <- !size_at_spec. apply (below_spec Hsuits), E, in_seq. lia.
  Qed.

  Lemma sizes_distinct : NoDup real.
  Proof.
    apply (NoDup_nth real 1). intros i j Hi Hj E. pose proof (sizes_ascend i j). pose proof (sizes_ascend j i). unfold size_of in *. lia.
  Qed.

  Lemma loads_complete counts : (forall i, 0 <= counts i) -> forall j room, (j <= k)%nat ->
    volume real j counts <= at_size U room <= at_size U (highest X) ->
    exists load, In load (loads_within X j room) /\ forall i, load i = if Nat.ltb i j then counts i else 0.
  Proof.
    intros H0. induction j as [|j IH]; intros room Hj Hroom; [eexists; split; [now left|reflexivity]|].
    cbn [volume] in Hroom. pose proof (volume_nonnegative sizes_positive j counts H0). pose proof (sizes_positive j). pose proof (H0 j).
    pose proof (all_kinds _ Hsizes j Hj) as [Hcap%(below_spec Hsuits) _]%andb_prop. rewrite plus_spec, size_at_spec, nothing_spec in Hcap.
    destruct (IH (plus (- counts j) (size_at X j) room)) as (load & Hin & Hload); [lia|rewrite plus_spec, size_at_spec; nia|].
    exists (fun i => if Nat.eqb i j then counts j else load i). split.
    - apply in_flat_map. exists (counts j). split.
      + apply in_map_iff. exists (Z.to_nat (counts j)). rewrite in_seq. assert (counts j <= cap X j) by nia. lia.
      + cbv zeta. destruct (below X _ _) eqn:E; [|apply in_map_iff; eauto].
        apply (below_spec Hsuits) in E. rewrite plus_spec, size_at_spec, nothing_spec in E. lia.
    - intros i. rewrite Hload. destruct (Nat.eqb_spec i j), (Nat.ltb_spec i j), (Nat.ltb_spec i (S j)); subst; lia.
  Qed.

  Lemma unit_positive : 0 < U.
  Proof. pose proof (setting_spec Hsuits). lia. Qed.

  Local Notation loads := (loads_within X (length (sizes X)) (highest X)).
  Context {z : quantity -> Z} {excess : Z} {known : list fact} (Hknown : Forall (holds U z excess) known).

  Lemma has_spec v n : has known v n = true -> n <= z v.
  Proof. intros H%(knows_spec unit_positive Hknown)%(holds_whole unit_positive). rewrite dot_cons, dot_nil in H. cbn [fst snd] in H. lia. Qed.

  Lemma at_most_left_spec v n : at_most_left known v n = true -> z v <= n.
  Proof. intros H%(knows_spec unit_positive Hknown)%(holds_whole unit_positive). rewrite dot_cons, dot_nil in H. cbn [fst snd] in H. lia. Qed.

  Lemma possible_spec whose packed bin hi : @fills real (fun i => z (whose i)) packed bin ->
    bin <= at_size U hi -> bin <= at_size U (highest X) ->
    exists load, In load (possible X loads known whose hi) /\ forall i, load i = packed i.
  Proof.
    intros (Hfits & Heach) Hhi Hmost. destruct (loads_complete packed ltac:(apply Heach) k (highest X)) as (load & Hin & Hload); [lia..|].
    assert (E : forall i, load i = packed i) by (intros i; rewrite Hload; specialize (Heach i); destruct (Nat.ltb_spec i k); lia).
    exists load. split; [|exact E]. unfold real_sizes in Hin. rewrite map_length in Hin. apply filter_In. split; [exact Hin|].
    destruct (below X hi _) eqn:B.
    - apply (below_spec Hsuits) in B. rewrite whole_bulk_spec, (volume_ext sizes_positive _ _ packed) in B by auto. lia.
    - apply forallb_forall. intros i [_ Hgone%at_most_left_spec]%filter_In. rewrite E. specialize (Heach i). apply Z.leb_le. lia.
  Qed.

  Context (V : invariant) (Htick : at_size U (tick V) = 1).

  Lemma moves_spec (pays : bool) lo hi packed bin : @fills real (fun i => z (Opt i)) packed bin ->
    at_size U lo <= bin <= at_size U hi -> bin <= at_size U (highest X) ->
    exists m, In m (moves X V loads known pays lo hi) /\ (forall i, load_of m i = packed i) /\
      at_size U (from_bin m) <= bin <= at_size U (to_bin m) /\
      per_cost m = (if pays then Zpos (denominator X) else 0) - (if 0 <? volume real k packed then numerator X else 0).
  Proof.
    intros Hfills Hbin Hmost. unfold moves. set (skipped := fold_right _ hi _). destruct (Z.ltb_spec 0 (volume real k packed)) as [Hused|Hempty].
    - destruct (possible_spec Opt packed bin hi Hfills) as (load & Hin & E); [lia..|].
      pose proof (whole_bulk_spec load) as Hbulk. rewrite (volume_ext sizes_positive _ _ packed) in Hbulk by auto.
      eexists. split; [apply in_or_app; right; apply in_map, filter_In; split; [exact Hin|]|].
      + destruct (at_most X _ _) eqn:B; [|reflexivity]. apply (at_most_spec Hsuits) in B. rewrite nothing_spec in B. lia.
      + cbn [load_of from_bin to_bin per_cost]. destruct Hfills. unfold larger. destruct (at_most X lo _); repeat split; auto; lia.
    - assert (Hskipped : bin <= at_size U skipped).
      { subst skipped. pose proof (fun i => proj1 (in_kinds i)) as Hkinds. induction (kinds X) as [|i rest IH]; cbn [fold_right]; [lia|].
        specialize (IH ltac:(auto with datatypes)). destruct (has known (Opt i) 1) eqn:Hhas; [|exact IH]. apply has_spec in Hhas.
        unfold smaller at 1. destruct (at_most X _ _); [exact IH|]. rewrite plus_spec, size_at_spec, Htick.
        destruct (Z_le_gt_dec (size_of real i) bin); [|lia].
        enough (0 < volume real k packed) by lia. apply (fills_something sizes_positive _ _ _ Hfills). exists i. repeat split; auto with datatypes; lia. }
      destruct (below X skipped lo) eqn:B; [apply (below_spec Hsuits) in B; lia|].
      eexists. split; [now left|]. cbn [load_of from_bin to_bin per_cost]. split; [|lia].
      intros i. symmetry. now apply (fills_nothing sizes_positive _ _ _ Hfills).
  Qed.

  Lemma rise_by_opt_spec all m f bin : 2 * wobble X < U -> In m all -> forallb (fun m => near X (from_bin m) && near X (to_bin m)) all = true ->
    at_size U (from_bin m) <= bin <= at_size U (to_bin m) ->
    fst f * (per_cost m * price U (wobble X) bin) + U * dot (snd f) (taken_by_opt (load_of m)) <= U * rise_by_opt all f.
  Proof.
    intros HU Hin Hnear Hbin. rewrite forallb_forall in Hnear. specialize (Hnear m Hin). unfold near in Hnear. conjuncts.
    apply (price_between U (wobble X)) in Hbin; [|assumption..]. pose proof unit_positive.
    etransitivity; [|apply Z.mul_le_mono_nonneg_l; [lia|]; apply largest_spec, in_map, Hin]. cbv beta.
    rewrite Z.mul_assoc. generalize (fst f * per_cost m). intros rate.
    rewrite Z.mul_add_distr_l, <- Z.mul_max_distr_nonneg_l by lia.
    destruct (Z_le_gt_dec 0 rate); [enough (rate * price U (wobble X) bin <= rate * (U * fst (to_bin m))) by lia|
                                   enough (rate * price U (wobble X) bin <= rate * (U * fst (from_bin m))) by lia]; clear - Hbin l || clear - Hbin g; nia.
  Qed.
End Loads.
